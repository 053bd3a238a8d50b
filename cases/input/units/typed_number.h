#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tribodamage::cases {

/// A finite number as people type it: "-1.5e3", "1,5", "1 000", "1.2×10^-5", "10^17".
struct TypedNumber {
  double value = 0;        ///< with the mark taken as the decimal one
  char mark = '\0';        ///< '.', ',' or none
  bool may_group = false;  ///< the mark could as well set off thousands, as in "1,500"
  std::string rest;        ///< what follows, trimmed
};

/// The number that `text` starts with. Superscripts in it and in the rest become "^-3".
std::optional<TypedNumber> leading_number(std::string_view text);

/// "m⁻³" becomes "m^-3".
std::string plain_exponents(std::string_view text);

}  // namespace tribodamage::cases
