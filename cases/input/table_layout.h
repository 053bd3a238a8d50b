#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tribodamage::cases {

inline constexpr std::size_t max_table_rows = 100'000;

/// Named columns of numbers, as the file gives them.
struct NumberColumns {
  struct Heading {
    std::string name;
    std::string unit;  ///< empty if none is given
  };
  struct Row {
    std::size_t line = 0;
    std::vector<double> values;
  };
  std::size_t header_line = 0;
  std::vector<Heading> headings;
  std::vector<Row> rows;
};

/// Finds the separator, the header, the units and the decimal mark of a table with `count` columns, at
/// least two. Throws BadInput, naming the line, for what it cannot read in exactly one way.
NumberColumns read_columns(std::string_view text, std::size_t count);

}  // namespace tribodamage::cases
