#pragma once

#include <cstddef>
#include <span>

#include "cases/input/keys/key.h"

namespace tribodamage::cases {

inline constexpr std::size_t max_sweep_points = 10000;

std::span<const Key> sweep_keys();

}  // namespace tribodamage::cases
