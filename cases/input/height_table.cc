#include "cases/input/height_table.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string_view>
#include <utility>

#include <fmt/core.h>

#include "cases/input/table_cells.h"
#include "cases/input/text.h"
#include "cases/input/typed_number.h"
#include "cases/input/units.h"
#include "mesh/import/scanner.h"

namespace tribodamage::cases {
namespace {

using mesh::refuse_file;

constexpr std::size_t max_mebibytes = 256;
constexpr std::size_t sample_bytes = 1 << 17;

/// Without spaces, which here part columns and not thousands.
std::optional<TypedNumber> number_in(const std::string& cell) {
  const auto number = cell.find(' ') == std::string::npos ? leading_number(cell) : std::nullopt;
  return number && number->rest.empty() ? number : std::nullopt;
}

bool is_number(const std::string& cell) {
  return number_in(cell).has_value();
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

/// The one that gives the most rows of several numbers. A comma comes after those that allow decimal commas.
char separator_of(std::string_view text) {
  char best = '\t';
  std::ptrdiff_t most = 0;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const auto rows = std::ranges::count_if(
        split_into_cells(text.substr(0, sample_bytes), separator),
        [](const CellRow& row) { return is_data(row) && std::ranges::count_if(row.cells, is_number) > 1; });
    if (rows > most) {
      most = rows;
      best = separator;
    }
  }
  return best;
}

void note_precision(HeightTable::Column& column, std::string_view cell) {
  const auto exponent_at = std::min(cell.find_first_of("eE"), cell.size());
  const auto mantissa = cell.substr(0, exponent_at);
  const auto exponent = mesh::to_integer(cell.substr(std::min(exponent_at + 1, cell.size()))).value_or(0);
  const auto decimals = std::ranges::count_if(
      mantissa.substr(std::min(mantissa.find_first_of(".,"), mantissa.size())), is_digit);
  const auto significant = mantissa.substr(std::min(mantissa.find_first_of("123456789"), mantissa.size()));
  column.last_place = std::min(column.last_place, static_cast<int>(exponent - decimals));
  column.digits = std::max(column.digits, static_cast<int>(std::ranges::count_if(significant, is_digit)));
}

class TableReader {
 public:
  TableReader(std::filesystem::path file, std::string_view text)
      : file_(std::move(file)), separator_(separator_of(text)), rows_(split_into_cells(text, separator_)) {}

  HeightTable read() {
    const auto first = std::ranges::find_if(rows_, is_data);
    if (first == rows_.end()) {
      refuse_file(file_,
                  "it is no mesh or result that can be read, and has no row of numbers alone; for heights, "
                  "keep only x and height, or x, y and z, or a matrix");
    }
    drop_empty_margin({first, rows_.end()});
    table_.columns.resize(first->cells.size());
    read_headings({rows_.begin(), first});
    for (const CellRow& row : std::span(first, rows_.end())) {
      if (!row.is_comment) {
        read_row(row);
      }
    }
    // "1,500" is read by what the other numbers show. Semicolons go with countries that write 1.500 for 1500.
    if (sure_marks_.empty() && separator_ != ';') {
      sure_marks_.insert('.');
    }
    for (const auto& [mark, place] : doubtful_) {
      if (sure_marks_ != std::set{mark}) {
        refuse_file(
            file_,
            fmt::format(R"("{}" may have decimals or thousands; write one more decimal)", place.second),
            place.first);
      }
    }
    return std::move(table_);
  }

 private:
  void drop_empty_margin(std::span<const CellRow> data) {
    const auto starts_empty = [](const CellRow& row) {
      return !row.cells.empty() && row.cells.front().empty();
    };
    while (
        std::ranges::all_of(data, [&](const CellRow& row) { return row.is_comment || starts_empty(row); })) {
      for (CellRow& row : rows_) {
        row.cells.erase(row.cells.begin(), row.cells.begin() + (starts_empty(row) ? 1 : 0));
      }
    }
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

  void read_headings(std::span<const CellRow> above) {
    if (!above.empty() && !above.back().is_comment && above.back().cells.size() > 1 &&
        std::ranges::any_of(above.back().cells, is_number)) {
      read_row(above.back());  // a broken first row, which this refuses
    }
    for (std::size_t back = 1; back <= std::min<std::size_t>(above.size(), 2); ++back) {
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

  void read_row(const CellRow& row) {
    for (std::size_t i = 0; i < std::min(row.cells.size(), table_.columns.size()); ++i) {
      const auto number = number_in(row.cells[i]);
      if (!number) {
        refuse_file(file_,
                    fmt::format(R"("{}" is not a finite number; fill the gap, or remove the row)",
                                abridged(row.cells[i])),
                    row.line);
      }
      if (number->may_group) {
        doubtful_.try_emplace(number->mark, row.line, row.cells[i]);
      } else if (number->mark != '\0') {
        sure_marks_.insert(number->mark);
      }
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
  std::vector<CellRow> rows_;
  HeightTable table_;
  std::set<char> sure_marks_;
  std::map<char, std::pair<std::size_t, std::string>> doubtful_;  ///< the first line and cell with each mark
};

}  // namespace

double HeightTable::Column::rounding(double value) const {
  const double last_significant =
      value == 0 ? last_place : std::floor(std::log10(std::abs(value))) + 1 - digits;
  return std::pow(10.0, std::max<double>(last_place, last_significant));
}

HeightTable read_height_table(const std::filesystem::path& file) {
  std::string bytes = mesh::read_bytes(file, (max_mebibytes << 20U) + 1);
  if (bytes.size() > max_mebibytes << 20U) {
    refuse_file(file, fmt::format("a file of heights may have at most {} MiB; crop it", max_mebibytes));
  }
  return TableReader(file, mesh::as_text(file, std::move(bytes))).read();
}

}  // namespace tribodamage::cases
