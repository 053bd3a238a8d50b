#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "cases/input/tables/table_cells.h"

namespace tribodamage::cases {

/// The columns of labels and remarks beside a table of heights.
class RemarkColumns {
 public:
  /// Those that have more words than numbers in the first rows.
  RemarkColumns(std::string_view sample, char separator);

  [[nodiscard]] bool any() const { return any_; }
  /// Takes them out, and so a remark after the numbers that the first rows did not have.
  void drop_from(CellRow& row) const;

 private:
  std::vector<bool> is_remark_;  ///< up to the last column of numbers
  bool ends_in_remarks_ = false;
  bool any_ = false;
};

/// Whether the cell is neither a number, nor a gap, nor a number that cannot be read, as "1.5 um" or
/// "1,234.5" is.
bool is_remark(const std::string& cell);

}  // namespace tribodamage::cases
