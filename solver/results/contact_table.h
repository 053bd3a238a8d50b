#pragma once

#include <string_view>

namespace tribodamage::solver {

/// Tractions and temperatures along the contact, at the start and at each frame.
inline constexpr std::string_view contact_table = "contact";

}  // namespace tribodamage::solver
