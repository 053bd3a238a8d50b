#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tribodamage::cases {

struct CellRow {
  std::size_t line = 0;
  bool is_comment = false;         ///< starts with '#', as the header that NumPy writes does
  std::vector<std::string> cells;  ///< trimmed and unquoted; the last is not empty
};

/// The rows that hold anything. A separator within quotes or brackets does not count, and ' ' stands for
/// any run of spaces and tabs.
std::vector<CellRow> split_into_cells(std::string_view text, char separator);

}  // namespace tribodamage::cases
