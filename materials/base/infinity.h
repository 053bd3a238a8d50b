#pragma once

#include <limits>

namespace tribodamage {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

}  // namespace tribodamage
