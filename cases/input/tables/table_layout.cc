#include "cases/input/tables/table_layout.h"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/table_cells.h"
#include "cases/input/units/typed_number.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

using Heading = NumberColumns::Heading;

bool is_data_row(const CellRow& row) {
  return !row.is_comment && std::ranges::count_if(row.cells, is_number) >= 2 &&
         std::ranges::all_of(row.cells, [](const auto& cell) { return cell.empty() || is_number(cell); });
}

bool is_bracketed(std::string_view text) {
  return (text.starts_with('[') && text.ends_with(']')) ||
         (text.starts_with('(') && text.find(')') == text.size() - 1);
}

/// The rows of a file under one separator.
class Layout {
 public:
  Layout(std::string_view text, char separator, std::size_t count)
      : rows_(split_into_cells(text, separator)), separator_(separator), count_(count) {
    first_data_ = std::ranges::find_if(rows_, is_data_row) - rows_.begin();
    if (has_data()) {
      margin_ = margin_of(rows_[first_data_]);
      while (starts_with_words(rows_.back()) && std::ranges::none_of(rows_.back().cells, is_number)) {
        rows_.pop_back();  // a closing line
      }
    }
  }

  [[nodiscard]] bool has_data() const { return first_data_ < rows_.size(); }

  [[nodiscard]] NumberColumns read() const {
    NumberColumns columns;
    read_rows(columns);
    read_header(columns);
    return columns;
  }

 private:
  /// Without the empty columns at the left of the sheet.
  [[nodiscard]] std::vector<std::string> cells_of(const CellRow& row) const {
    return {row.cells.begin() + std::min(margin_, margin_of(row)), row.cells.end()};
  }

  [[nodiscard]] std::vector<Heading> headings_of(const CellRow& row) const {
    std::vector<Heading> headings;
    for (const auto& cell : separator_ == ' ' ? joined_at_spaces(row.cells, count_) : cells_of(row)) {
      headings.push_back(heading_of(cell));
    }
    return headings;
  }

  /// The row above the numbers holds units if each cell can be one, and the row above it can be the header.
  [[nodiscard]] bool has_unit_row() const {
    if (first_data_ < 2) {
      return false;
    }
    const auto cells = cells_of(rows_[first_data_ - 1]);
    return headings_of(rows_[first_data_ - 2]).size() == count_ && cells.size() <= count_ &&
           !is_number(cells.front()) && std::ranges::all_of(cells, stands_for_unit);
  }

  void read_header(NumberColumns& columns) const {
    const auto* const wanted = R"(the numbers need a header right above them, such as "t [s], load [N]")";
    if (first_data_ == 0) {
      refuse_line(rows_.front().line, wanted);
    }
    const CellRow& above = rows_[first_data_ - 1];
    if (std::ranges::any_of(above.cells, is_number) && !has_unit_row()) {
      check_numbers(above);
    }
    const CellRow& header = has_unit_row() ? rows_[first_data_ - 2] : above;
    columns.header_line = header.line;
    columns.headings = headings_of(header);
    if (columns.headings.size() != count_) {
      refuse_line(header.line, wanted);
    }
    const auto units = has_unit_row() ? cells_of(above) : std::vector<std::string>{};
    for (std::size_t i = 0; i < units.size(); ++i) {
      const std::string unit = is_bracketed(units[i]) ? heading_of(units[i]).unit : units[i];
      if (i >= count_ || (!columns.headings[i].unit.empty() && columns.headings[i].unit != unit)) {
        refuse_line(above.line, "this row of units does not agree with the header; give each unit once");
      }
      columns.headings[i].unit = unit;
    }
  }

  void check_numbers(const CellRow& row) const {
    const auto cells = cells_of(row);
    if (cells.size() != count_) {
      refuse_line(row.line,
                  fmt::format("a row needs {} numbers, and this one has {} cell{}; {}", count_, cells.size(),
                              cells.size() == 1 ? "" : "s",
                              separator_ == ',' && cells.size() > count_
                                  ? "if commas are decimal marks, separate the columns with semicolons"
                                  : "complete the row, or remove what does not belong to the table"));
    }
    if (const auto other = std::ranges::find_if_not(cells, is_number); other != cells.end()) {
      refuse_line(
          row.line,
          fmt::format(R"("{}" is not a finite number; write it without a unit or thousands separators)",
                      abridged(*other)));
    }
  }

  void read_rows(NumberColumns& columns) const {
    DecimalMarks marks;
    for (const auto& row : std::span(rows_).subspan(first_data_)) {
      if (row.is_comment) {
        continue;
      }
      check_numbers(row);
      columns.rows.push_back({.line = row.line});
      for (const auto& cell : cells_of(row)) {
        columns.rows.back().values.push_back(marks.read(cell, row.line));
      }
    }
    marks.confirm(separator_);
  }

  std::vector<CellRow> rows_;
  char separator_;
  std::size_t count_;
  std::size_t first_data_ = 0;
  std::size_t margin_ = 0;
};

}  // namespace

bool is_number(const std::string& cell) {
  const auto number = leading_number(cell);
  return number && number->rest.empty();
}

Heading heading_of(std::string_view cell) {
  const auto start = cell.find('[') != std::string_view::npos ? cell.find('[') : cell.find_first_of("(,/");
  if (start == std::string_view::npos) {
    return {.name = std::string(cell), .unit = cell.find('%') == std::string_view::npos ? "" : "%"};
  }
  auto unit = cell.substr(start + 1);
  if ((cell[start] == '[' && unit.ends_with(']')) || (cell[start] == '(' && unit.ends_with(')'))) {
    unit.remove_suffix(1);
  }
  return {.name = std::string(trimmed(cell.substr(0, start))), .unit = std::string(trimmed(unit))};
}

bool stands_for_unit(const std::string& cell) {
  if (cell.empty() || cell == "-" || cell == "cycle" || cell == "cycles" || is_bracketed(cell)) {
    return true;
  }
  return lower_case(heading_of(cell).name) != "t" && is_unit(cell);
}

std::vector<std::string> joined_at_spaces(const std::vector<std::string>& parts, std::size_t count) {
  std::vector<std::string> cells;
  for (const auto& part : parts) {
    if (!cells.empty() && (is_bracketed(part) || cells.size() == count)) {
      cells.back() += " " + part;
    } else {
      cells.push_back(part);
    }
  }
  return cells;
}

NumberColumns read_columns(std::string_view text, std::size_t count) {
  const std::string plain = plain_typography(text);
  std::optional<std::string> first_fault;
  for (const char separator : separators) {
    const Layout layout(plain, separator, count);
    try {
      if (layout.has_data()) {
        return layout.read();
      }
    } catch (const BadInput& fault) {
      first_fault = first_fault.value_or(fault.what());
    }
  }
  throw BadInput("", first_fault.value_or(fmt::format(
                         "it has no row of just {} numbers; remove other columns, put units in the header, "
                         "and separate the columns with commas, semicolons, tabs or spaces",
                         count)));
}

}  // namespace tribodamage::cases
