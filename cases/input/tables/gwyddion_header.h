#pragma once

#include <optional>
#include <string_view>

namespace tribodamage::cases {

/// The comments that Gwyddion writes above a matrix, or a list of x, y and z. All are in metres.
struct GwyddionHeader {
  std::optional<double> width;   ///< of all the columns of a matrix, each a pixel wide
  std::optional<double> height;  ///< likewise of its rows: the extent in y
  std::optional<double> lateral_unit;
  std::optional<double> value_unit;
};

/// Empty for other text. Throws BadInput if the values are no lengths, or there are several channels.
GwyddionHeader read_gwyddion_header(std::string_view text);

}  // namespace tribodamage::cases
