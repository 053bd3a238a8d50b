#include "cases/input/tables/height_table.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <string_view>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/remark_columns.h"
#include "cases/input/tables/table_cells.h"
#include "cases/input/tables/table_layout.h"
#include "cases/input/units/typed_number.h"
#include "cases/input/units/units.h"
#include "materials/base/memory.h"
#include "materials/base/text.h"
#include "mesh/import/scanner.h"

namespace tribodamage::cases {
namespace {

using mesh::refuse_file;

constexpr std::size_t sample_bytes = 1 << 17;

/// Without spaces, which here part columns and not thousands.
std::optional<TypedNumber> number_in(const std::string& cell) {
  const auto number = cell.find(' ') == std::string::npos ? leading_number(cell) : std::nullopt;
  return number && number->rest.empty() ? number : std::nullopt;
}

bool is_plain_number(const std::string& cell) {
  return number_in(cell).has_value();
}

/// Only between semicolons is a space sure to set off thousands.
void drop_thousands_spaces(CellRow& row, char separator) {
  for (std::string& cell : row.cells) {
    const bool may_group = separator == ';' && row.cells.size() > 1 && cell.find(' ') != std::string::npos;
    if (const auto number = may_group ? leading_number(cell) : std::nullopt; number && number->rest.empty()) {
      std::erase(cell, ' ');
    }
  }
}

/// A map may start with a row of gaps alone, but "***" or "None" there is a title.
bool is_row_of_heights(const CellRow& row) {
  const auto is_named_gap = [&](const std::string& cell) {
    return lower_case(cell).ends_with("nan") || (row.cells.size() > 1 && !cell.empty());
  };
  return !row.is_comment && !row.cells.empty() && !is_underline(row) &&
         std::ranges::all_of(row.cells,
                             [](const auto& cell) { return is_plain_number(cell) || is_gap(cell); }) &&
         (std::ranges::any_of(row.cells, is_plain_number) || std::ranges::any_of(row.cells, is_named_gap));
}

/// "Length, 1500 um" or "X unit, mm" is a setting of the instrument, and says nothing of the column below it.
bool is_setting(const std::vector<std::string>& cells) {
  const auto has_value = [](const std::string& cell) {
    return std::ranges::any_of(words(replaced(cell, {{":", " "}, {"=", " "}, {",", " "}, {";", " "}})),
                               [](const std::string& word) { return leading_number(word).has_value(); });
  };
  const auto is_bare_length = [](const std::string& cell) { return is_unit(cell) && conversion(cell, "m"); };
  const bool is_unit_row = is_bare_length(cells.front());
  return std::ranges::any_of(cells, has_value) ||
         (!is_unit_row && std::ranges::any_of(cells, is_bare_length));
}

/// "0,12" on every line, where the digits before the comma cannot be positions: they repeat, or go to and
/// fro.
bool has_decimal_commas_alone(std::string_view sample) {
  std::vector<double> wholes;
  CellRows reader(sample, ',');
  for (CellRow row; reader.next(row);) {
    if (!is_row_of_heights(row) || (row.cells.size() == 1 && is_gap(row.cells.front()))) {
      continue;
    }
    const auto whole = number_in(row.cells.front());
    if (!whole || whole->mark != '\0' || row.cells.size() > 2 ||
        row.cells.back().find('.') != std::string::npos) {
      return false;
    }
    wholes.push_back(whole->value);
  }
  return std::ranges::adjacent_find(wholes, std::greater_equal{}) != wholes.end() &&
         std::ranges::adjacent_find(wholes, std::less_equal{}) != wholes.end();
}

/// How well a row is parted: best into several numbers alone, and else into numbers and remarks.
std::size_t parting_score(const CellRow& row) {
  const auto numbers = row.is_comment ? 0 : std::ranges::count_if(row.cells, is_plain_number);
  if (numbers > 1) {
    return is_row_of_heights(row) ? 4 : 2;
  }
  // One number beside a remark, or beside an empty cell.
  const bool has_remark = row.cells.size() > 1 && !row.cells[1].empty() && is_letter(row.cells[1].front());
  const bool has_empty_cell = row.cells.size() == 1 && row.width > 1;
  return numbers == 1 && is_plain_number(row.cells.front()) && (has_remark || has_empty_cell) ? 1 : 0;
}

char separator_of(std::string_view text, bool heights_alone) {
  const auto sample = text.substr(0, sample_bytes);
  char best = '\t';
  std::size_t most = 0;
  for (const char separator : separators) {
    std::size_t score = 0;
    CellRows reader(sample, separator);
    for (CellRow row; reader.next(row);) {
      drop_thousands_spaces(row, separator);
      score += parting_score(row);
    }
    if (score > most) {
      most = score;
      best = separator;
    }
  }
  return best == ',' && heights_alone && has_decimal_commas_alone(sample) ? '\t' : best;
}

void note_precision(HeightTable::Column& column, std::string_view cell) {
  const auto exponent_at = std::min(cell.find_first_of("eE"), cell.size());
  const auto mantissa = cell.substr(0, exponent_at);
  const auto exponent = std::clamp<std::int64_t>(
      mesh::to_integer(cell.substr(std::min(exponent_at + 1, cell.size()))).value_or(0), -999, 999);
  const auto decimals = std::ranges::count_if(
      mantissa.substr(std::min(mantissa.find_first_of(".,"), mantissa.size())), is_digit);
  const auto significant = mantissa.substr(std::min(mantissa.find_first_of("123456789"), mantissa.size()));
  column.last_place = std::min(column.last_place, static_cast<int>(exponent - decimals));
  column.digits = std::max(column.digits, static_cast<int>(std::ranges::count_if(significant, is_digit)));
}

/// Reads row by row, since the cells of a large map would take many times the memory of its numbers.
class TableReader {
 public:
  TableReader(std::filesystem::path file, std::string_view text, bool heights_alone)
      : file_(std::move(file)),
        separator_(separator_of(text, heights_alone)),
        rows_(text, separator_),
        remarks_(text.substr(0, sample_bytes), separator_) {}

  HeightTable read() {
    std::vector<CellRow> above;  // the last two
    CellRow row;
    for (next_or_refuse(row); !is_row_of_heights(without_remarks(row)); next_or_refuse(row)) {
      if (!is_underline(row)) {
        above.erase(above.begin(), above.begin() + (above.size() == 2 ? 1 : 0));
        above.push_back(row);
      }
    }
    row.empty_rows_above = 0;
    read_rows(std::move(row));
    table_.columns.erase(table_.columns.begin(), table_.columns.begin() + margin_);
    read_headings(above);
    marks_.confirm(separator_, [&](std::size_t line, auto message) { refuse_file(file_, message, line); });
    return std::move(table_);
  }

 private:
  bool next(CellRow& row) {
    const bool found = mesh::naming(file_, [&] { return rows_.next(row); });
    drop_thousands_spaces(row, separator_);
    return found;
  }

  void next_or_refuse(CellRow& row) {
    if (!next(row)) {
      refuse_file(file_,
                  "it is no mesh or result that can be read, and has no row of numbers alone; for heights, "
                  "give x and height, or x, y and z, or a matrix, with the units in the header");
    }
  }

  [[nodiscard]] CellRow without_remarks(CellRow row) const {
    remarks_.drop_from(row);
    return row;
  }

  /// From `row` on. Lines of words may close the table, but not stand within it.
  void read_rows(CellRow row) {
    std::optional<CellRow> closing;
    for (bool has_row = true; has_row; has_row = next(row)) {
      if (row.is_comment) {
        continue;
      }
      if (starts_with_words(row) && !table_.lines.empty() &&
          (closing ? !is_row_of_heights(without_remarks(row))
                   : std::ranges::none_of(row.cells, is_plain_number))) {
        closing = closing.value_or(row);
        continue;
      }
      if (closing) {
        refuse_cell(closing->cells[margin_of(*closing)], closing->line);
      }
      // In a matrix, a row of empty cells has its place. In a list it holds no point.
      const bool is_wide =
          std::max(table_.columns.size(), row.cells.size()) > std::min(margin_, margin_of(row)) + 3;
      for (std::size_t i = 0; i < row.empty_rows_above && is_wide; ++i) {
        read_row({.line = row.line, .width = row.width});
      }
      remarks_.drop_from(row);
      read_row(row);
    }
  }

  /// Between spaces, a unit in brackets belongs to the name before it.
  [[nodiscard]] std::vector<std::string> heading_cells(CellRow row) const {
    const bool is_unit_row = row.cells.front().starts_with('[') || row.cells.front().starts_with('(');
    if (separator_ == ' ' && !is_unit_row && (row.cells.size() != table_.columns.size() || remarks_.any())) {
      for (std::size_t i = row.cells.size(); i-- > 1;) {
        if (row.cells[i].starts_with('[') || row.cells[i].starts_with('(')) {
          row.cells[i - 1] += " " + row.cells[i];
          row.cells.erase(row.cells.begin() + i);
        }
      }
    }
    const std::string last = lower_case(row.cells.back());
    if (remarks_.any() || last.starts_with("note") || last.starts_with("remark") ||
        last.starts_with("comment")) {
      remarks_.drop_from(row);
    }
    return {row.cells.begin() + std::min(margin_, margin_of(row)), row.cells.end()};
  }

  void read_headings(const std::vector<CellRow>& above) {
    if (!above.empty() && !above.back().is_comment) {
      const CellRow row = without_remarks(above.back());
      if (row.cells.size() > margin_of(row) + 1 && std::ranges::any_of(row.cells, is_plain_number)) {
        // A broken first row.
        refuse_cell(*std::ranges::find_if(
                        row.cells, [](const auto& cell) { return !is_plain_number(cell) && !is_gap(cell); }),
                    row.line);
      }
    }
    for (std::size_t back = 1; back <= above.size(); ++back) {
      auto cells = heading_cells(above[above.size() - back]);
      if (cells.size() == table_.columns.size() + 1 && lower_case(heading_of(cells.back()).name) == "z") {
        refuse_file(
            file_, fmt::format(R"(the column "{}" is empty; export the heights too)", abridged(cells.back())),
            above[above.size() - back].line);
      }
      if (cells.size() + 1 == table_.columns.size() && back == 1 && cells.size() == 2 &&
          cells[0].starts_with('[')) {
        cells.emplace_back();  // a column of flags has no unit
      }
      if (cells.size() != table_.columns.size() || is_setting(cells)) {
        return;
      }
      for (std::size_t i = 0; i < cells.size(); ++i) {
        table_.columns[i].heading.insert(table_.columns[i].heading.begin(), cells[i]);
      }
    }
  }

  /// A row is one point, with a normal and a colour at most, or else a row of a matrix.
  void check_size() const {
    const std::size_t rows = table_.lines.size() + 1;
    const std::size_t columns = table_.columns.size();
    mesh::naming(file_, [&] {
      limits::height_points.enforce(rows * (columns > 9 ? columns : 1));
      require_memory(2.0 * sizeof(double) * static_cast<double>(rows * (columns + 1)), "reading it",
                     "crop it");
    });
  }

  [[noreturn]] void refuse_cell(const std::string& cell, std::size_t line) const {
    refuse_file(
        file_,
        fmt::format(
            R"("{}" is not a finite number; correct it, or write NaN for a point that was not measured)",
            abridged(cell)),
        line);
  }

  void read_row(const CellRow& row) {
    constexpr double gap = std::numeric_limits<double>::quiet_NaN();
    auto& columns = table_.columns;
    // The rows above may have ended in empty cells.
    if (row.width < columns.size() || row.cells.size() > least_width_) {
      refuse_file(file_,
                  fmt::format("this row has {} cells, and the rows above have {}; complete it, or remove "
                              "what does not belong to the table. The file may be cut short",
                              row.cells.size(), columns.size()),
                  row.line);
    }
    least_width_ = std::min(least_width_, row.width);
    margin_ = row.cells.empty() ? margin_ : std::min(margin_, margin_of(row));
    columns.resize(std::max(columns.size(), row.cells.size()));
    check_size();
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const auto number = i < row.cells.size() ? number_in(row.cells[i]) : std::nullopt;
      if (number) {
        marks_.note(*number, row.cells[i], row.line);
        note_precision(columns[i], row.cells[i]);
      } else if (i < row.cells.size() && !is_gap(row.cells[i])) {
        refuse_cell(row.cells[i], row.line);
      }
      columns[i].values.resize(table_.lines.size(), gap);
      columns[i].values.push_back(number ? number->value : gap);
    }
    table_.lines.push_back(row.line);
  }

  std::filesystem::path file_;
  char separator_;
  CellRows rows_;
  RemarkColumns remarks_;
  std::size_t margin_ = std::string::npos;  ///< the empty columns at the left of the sheet
  std::size_t least_width_ = std::string::npos;
  HeightTable table_;
  DecimalMarks marks_;
};

}  // namespace

double HeightTable::Column::rounding(double value) const {
  const double last_significant =
      value == 0 ? last_place : std::floor(std::log10(std::abs(value))) + 1 - digits;
  return std::pow(10.0, std::max<double>(last_place, last_significant));
}

HeightTable read_height_table(const std::filesystem::path& file, std::string_view text, bool heights_alone) {
  return TableReader(file, text, heights_alone).read();
}

}  // namespace tribodamage::cases
