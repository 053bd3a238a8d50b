#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tribodamage::cases {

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

bool is_number(const std::string& cell);

/// "t [s]", "t (s)", "t, s" or "t/s".
NumberColumns::Heading heading_of(std::string_view cell);

/// "t" and "T" are the tonne and the tesla to UDUNITS, but here they are names.
bool stands_for_unit(const std::string& cell);

/// Between spaces, a unit in brackets belongs to the name before it, and the last name may have many words.
std::vector<std::string> joined_at_spaces(const std::vector<std::string>& parts, std::size_t count);

}  // namespace tribodamage::cases
