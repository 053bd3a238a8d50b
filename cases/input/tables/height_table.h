#pragma once

#include <cstddef>
#include <filesystem>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace tribodamage::cases {

/// The numbers of a profile or height map, under whatever an instrument writes above them.
struct HeightTable {
  struct Column {
    /// Its cells in the one or two rows above the numbers, from the top, such as "X" and "[mm]".
    std::vector<std::string> heading;
    std::vector<double> values;  ///< NaN for a gap
    // How finely it is written, at best.
    int last_place = std::numeric_limits<int>::max();  ///< the power of ten of the last digit
    int digits = 0;                                    ///< significant ones

    /// The step to which `value` may have been rounded.
    [[nodiscard]] double rounding(double value) const;
  };

  std::vector<Column> columns;
  std::vector<std::size_t> lines;  ///< of each row
};

/// Unlike `read_columns`, it needs no header, and takes any count of columns, gaps and remarks. With
/// `heights_alone`, "0,12" may be one height and not two columns. Throws BadInput.
HeightTable read_height_table(const std::filesystem::path& file, std::string_view text, bool heights_alone);

}  // namespace tribodamage::cases
