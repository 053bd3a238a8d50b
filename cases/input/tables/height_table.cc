#include "cases/input/tables/height_table.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/table_cells.h"
#include "materials/base/text.h"
#include "cases/input/units/typed_number.h"
#include "cases/input/units/units.h"
#include "mesh/import/scanner.h"
#include "materials/base/memory.h"

namespace tribodamage::cases {
namespace {

using mesh::refuse_file;

constexpr std::size_t sample_bytes = 1 << 17;

/// Without spaces, which here part columns and not thousands.
std::optional<TypedNumber> number_in(const std::string& cell) {
  const auto number = cell.find(' ') == std::string::npos ? leading_number(cell) : std::nullopt;
  return number && number->rest.empty() ? number : std::nullopt;
}

bool is_number(const std::string& cell) {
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

/// A row with gaps counts too, so that it is refused and not taken for a title.
bool is_data(const CellRow& row) {
  const auto is_gap = [](const std::string& cell) {
    return cell.empty() || lower_case(cell).ends_with("nan");
  };
  return !row.is_comment &&
         std::ranges::all_of(row.cells, [&](const auto& cell) { return is_gap(cell) || is_number(cell); });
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
    if (!is_data(row)) {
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

/// The one that gives the most rows of several numbers.
char separator_of(std::string_view text, bool heights_alone) {
  const auto sample = text.substr(0, sample_bytes);
  char best = '\t';
  std::size_t most = 0;
  for (const char separator : separators) {
    std::size_t rows = 0;
    CellRows reader(sample, separator);
    for (CellRow row; reader.next(row);) {
      drop_thousands_spaces(row, separator);
      rows += is_data(row) && std::ranges::count_if(row.cells, is_number) > 1 ? 1 : 0;
    }
    if (rows > most) {
      most = rows;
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
      : file_(std::move(file)), separator_(separator_of(text, heights_alone)), rows_(text, separator_) {}

  HeightTable read() {
    std::vector<CellRow> above;  // the last two
    CellRow row;
    for (next_or_refuse(row); !is_data(row); next_or_refuse(row)) {
      if (!is_underline(row)) {
        above.erase(above.begin(), above.begin() + (above.size() == 2 ? 1 : 0));
        above.push_back(row);
      }
    }
    margin_ = least_margin(row);
    drop_margin(row);
    std::ranges::for_each(above, [&](CellRow& each) { drop_margin(each); });
    table_.columns.resize(row.cells.size());
    read_headings(above);
    read_row(row);
    while (next(rows_, row)) {
      if (!row.is_comment) {
        drop_margin(row);
        read_row(row);
      }
    }
    marks_.confirm(separator_, [&](std::size_t line, auto message) { refuse_file(file_, message, line); });
    return std::move(table_);
  }

 private:
  bool next(CellRows& rows, CellRow& row) const {
    const bool found = mesh::naming(file_, [&] { return rows.next(row); });
    drop_thousands_spaces(row, separator_);
    return found;
  }

  void next_or_refuse(CellRow& row) {
    if (!next(rows_, row)) {
      refuse_file(file_,
                  "it is no mesh or result that can be read, and has no row of numbers alone; for heights, "
                  "keep only x and height, or x, y and z, or a matrix");
    }
  }

  /// The empty columns at the left of the sheet.
  [[nodiscard]] std::size_t least_margin(const CellRow& first) const {
    std::size_t margin = margin_of(first);
    CellRows ahead = rows_;
    for (CellRow row; margin > 0 && next(ahead, row);) {
      margin = row.is_comment ? margin : std::min(margin, margin_of(row));
    }
    return margin;
  }

  void drop_margin(CellRow& row) const {
    row.cells.erase(row.cells.begin(), row.cells.begin() + std::min(margin_, margin_of(row)));
  }

  /// Between spaces, a unit in brackets belongs to the name before it.
  [[nodiscard]] std::vector<std::string> heading_cells(const CellRow& row) const {
    if (separator_ != ' ' || row.cells.size() == table_.columns.size()) {
      return row.cells;
    }
    std::vector<std::string> cells;
    for (const auto& cell : row.cells) {
      if (!cells.empty() && (cell.starts_with('[') || cell.starts_with('('))) {
        cells.back() += " " + cell;
      } else {
        cells.push_back(cell);
      }
    }
    return cells;
  }

  void read_headings(const std::vector<CellRow>& above) {
    if (!above.empty() && !above.back().is_comment && above.back().cells.size() > 1 &&
        std::ranges::any_of(above.back().cells, is_number)) {
      read_row(above.back());  // a broken first row, which this refuses
    }
    for (std::size_t back = 1; back <= above.size(); ++back) {
      auto cells = heading_cells(above[above.size() - back]);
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

  /// A row is one point, with a flag at most, or else a row of a matrix.
  void check_size() const {
    const std::size_t rows = table_.lines.size() + 1;
    const std::size_t columns = table_.columns.size();
    mesh::naming(file_, [&] {
      limits::height_points.enforce(rows * (columns > 4 ? columns : 1));
      require_memory(2.0 * sizeof(double) * static_cast<double>(rows * (columns + 1)), "reading it",
                     "crop it");
    });
  }

  void read_row(const CellRow& row) {
    check_size();
    for (std::size_t i = 0; i < std::min(row.cells.size(), table_.columns.size()); ++i) {
      const auto number = number_in(row.cells[i]);
      if (!number) {
        refuse_file(file_,
                    fmt::format(R"("{}" is not a finite number; fill the gap, or remove the row)",
                                abridged(row.cells[i])),
                    row.line);
      }
      marks_.note(*number, row.cells[i], row.line);
      table_.columns[i].values.push_back(number->value);
      note_precision(table_.columns[i], row.cells[i]);
    }
    if (row.cells.size() != table_.columns.size()) {
      refuse_file(file_,
                  fmt::format("this row has {} cells, and the first row of numbers has {}; complete it, or "
                              "remove what does not belong to the table",
                              row.cells.size(), table_.columns.size()),
                  row.line);
    }
    table_.lines.push_back(row.line);
  }

  std::filesystem::path file_;
  char separator_;
  CellRows rows_;
  std::size_t margin_ = 0;
  HeightTable table_;
  DecimalMarks marks_;
};

}  // namespace

double HeightTable::Column::rounding(double value) const {
  const double last_significant =
      value == 0 ? last_place : std::floor(std::log10(std::abs(value))) + 1 - digits;
  return std::pow(10.0, std::max<double>(last_place, last_significant));
}

HeightTable read_height_table(const std::filesystem::path& file, bool heights_alone) {
  const std::string text = mesh::as_text(file, mesh::read_bytes(file, limits::height_file));
  return TableReader(file, text, heights_alone).read();
}

}  // namespace tribodamage::cases
