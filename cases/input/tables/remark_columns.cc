#include "cases/input/tables/remark_columns.h"

#include <algorithm>

#include "cases/input/tables/table_layout.h"
#include "cases/input/units/typed_number.h"
#include "cases/input/units/units.h"

namespace tribodamage::cases {

bool is_remark(const std::string& cell) {
  const auto number = leading_number(cell);
  if (!number) {
    return !is_gap(cell);
  }
  return number->rest.find_first_not_of("0123456789.,' eE+") != std::string::npos && !is_gap(cell) &&
         !is_unit(number->rest);
}

RemarkColumns::RemarkColumns(std::string_view sample, char separator) {
  struct Counts {
    std::size_t numbers = 0;  ///< sound or not
    std::size_t remarks = 0;
  };
  std::vector<Counts> columns;
  CellRows reader(sample, separator);
  for (CellRow row; reader.next(row);) {
    const auto numbers = std::ranges::count_if(row.cells, is_number);
    if (row.is_comment || (numbers < 2 && !is_number(row.cells[margin_of(row)]))) {
      continue;
    }
    columns.resize(std::max(columns.size(), row.cells.size()));
    bool follows_number = false;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const bool is_words = is_remark(row.cells[i]);
      const bool is_numeric = !is_words && !is_gap(row.cells[i]);
      columns[i].remarks += is_words ? 1 : 0;
      columns[i].numbers += is_numeric ? 1 : 0;
      if (is_words && follows_number && separator == ' ') {
        break;  // the rest is of the same remark
      }
      follows_number = follows_number || is_numeric;
    }
  }
  for (; !columns.empty() && columns.back().numbers <= columns.back().remarks; columns.pop_back()) {
    ends_in_remarks_ = columns.back().remarks > 0;
    any_ = any_ || ends_in_remarks_;
  }
  for (const Counts& column : columns) {
    is_remark_.push_back(column.remarks > column.numbers);
    any_ = any_ || is_remark_.back();
  }
}

void RemarkColumns::drop_from(CellRow& row) const {
  auto& cells = row.cells;
  const std::size_t end = is_remark_.size();
  if (end > 0 && cells.size() > end &&
      (ends_in_remarks_ ||
       is_remark(*std::find_if_not(cells.begin() + end, cells.end(),
                                   [](const std::string& cell) { return cell.empty(); })))) {
    cells.resize(end);
  }
  for (std::size_t i = end; i-- > 0;) {
    if (is_remark_[i] && i < cells.size()) {
      cells.erase(cells.begin() + i);
    }
    row.width -= is_remark_[i] && i < row.width ? 1 : 0;
  }
  while (!cells.empty() && cells.back().empty()) {
    cells.pop_back();
  }
}

}  // namespace tribodamage::cases
