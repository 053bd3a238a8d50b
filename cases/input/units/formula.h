#pragma once

#include <string_view>

#include "materials/base/quantity.h"

namespace tribodamage::cases {

/// A formula in SI of the `allowed` variables, a list such as "t cycle x". Its values are not checked.
/// Throws BadInput.
materials::Quantity::Function compile_formula(std::string_view formula, std::string_view allowed);

}  // namespace tribodamage::cases
