#include "cases/input/tables/data_file.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/data_layout.h"
#include "cases/input/tables/table_layout.h"
#include "cases/input/tables/workbook.h"
#include "cases/input/units/typed_number.h"
#include "cases/input/units/units.h"
#include "cases/input/units/variables.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {
namespace {

/// An empty cell is no run-out, but says nothing of a failure.
double flag_of(const std::string& cell, std::string_view column) {
  const bool counts_failures = column == "failed";
  const std::string word = replaced(lower_case(cell), {{"-", ""}, {"_", ""}, {" ", ""}});
  const auto is_among = [&](std::string_view list) { return std::ranges::count(words(list), word) > 0; };
  const double number = is_number(cell) ? leading_number(cell)->value : -1;
  if (number == 1 || is_among("yes y true")) {
    return 1;
  }
  if (number == 0 || is_among("no n false") || (word.empty() && !counts_failures)) {
    return 0;
  }
  if (is_among("runout censored suspended failed failure")) {
    return word.starts_with("fail") == counts_failures ? 1 : 0;
  }
  throw BadInput("", fmt::format(R"({} = "{}": it must be 1 or 0, or yes or no)", column, abridged(cell)));
}

}  // namespace

DataFile::DataFile(const std::filesystem::path& file, std::span<const ColumnName> known,
                   std::optional<std::string_view> columns)
    : file_(file.string()), hint_(columns_hint(columns)) {
  try {
    read(plain_typography(read_table_file(file)), known, columns);
  } catch (const BadInput& fault) {
    refuse(fault.what());
  }
}

void DataFile::read(std::string_view text, std::span<const ColumnName> known,
                    std::optional<std::string_view> columns) {
  const DataLayout layout = find_data_layout(text, known, columns);
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < layout.columns.size(); ++i) {
    const auto& [meaning, unit] = layout.columns[i];
    if (meaning == nullptr) {
      continue;
    }
    used.push_back(i);
    if (!columns_.emplace(meaning->name, Column{.unit = unit}).second) {
      throw BadInput("", fmt::format("two columns give the {}; remove one{}", meaning->name, hint_));
    }
  }
  DecimalMarks marks;
  for (const CellRow& row : layout.rows) {
    const std::size_t line = row.line;
    const auto& cells = row.cells;
    if (cells.size() > layout.columns.size()) {
      refuse_line(
          line,
          fmt::format("this row has {} cells, and the table {} columns; remove what does not belong, and "
                      "if commas are decimal marks, separate the columns with semicolons",
                      cells.size(), layout.columns.size()));
    }
    lines_.push_back(line);
    marked_.push_back(false);
    for (const std::size_t i : used) {
      const ColumnName* meaning = layout.columns[i].meaning;
      const std::string cell = i < cells.size() ? cells[i] : "";
      const std::string number = meaning->marks_run_outs ? unmarked(cell) : cell;
      marked_.back() = marked_.back() || number != cell;
      if (!meaning->is_flag && !is_number(number)) {
        refuse_line(
            line,
            fmt::format(R"({} = "{}": it must be a finite number, with no unit or thousands separators; )"
                        "correct it, or remove the row",
                        meaning->name, abridged(cell)));
      }
      try {
        columns_.find(meaning->name)
            ->second.values.push_back(meaning->is_flag ? flag_of(number, meaning->name)
                                                       : marks.read(number, line));
      } catch (const BadInput& fault) {
        refuse_line(line, fault.what());
      }
    }
  }
  marks.confirm(layout.separator);
}

const DataFile::Column& DataFile::column(std::string_view name) const {
  const auto found = columns_.find(name);
  if (found == columns_.end()) {
    refuse(fmt::format("it has no column {}; add it{}", name, hint_));
  }
  return found->second;
}

std::string_view DataFile::si_unit(std::string_view name,
                                   const std::vector<std::string_view>& si_units) const {
  const std::string& given = unit(name);
  std::vector<std::string> wanted;
  for (const std::string_view si : si_units) {
    try {
      if (conversion(given, si)) {
        return si;
      }
    } catch (const BadInput& fault) {
      refuse(fmt::format("the column {}: {}", name, fault.what()));
    }
    wanted.emplace_back(si.empty() ? "a pure number" : si);
  }
  refuse(fmt::format("the column {} {}; give one that converts to {}, in its heading as [unit]{}", name,
                     given.empty() ? "has no unit" : fmt::format(R"(has the wrong unit, "{}")", given),
                     listed(wanted), hint_));
}

std::vector<double> DataFile::values(std::string_view name, std::string_view si_unit,
                                     const Range& range) const {
  const Conversion to_si = conversion(unit(name), this->si_unit(name, {si_unit})).value();
  std::vector<double> values = column(name).values;
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (!range.holds(to_si(values[row]))) {
      refuse(row, fmt::format("{} = {}: it must be {}; correct it, or remove the row", name,
                              with_unit(values[row], unit(name)), range.text(si_unit)));
    }
    values[row] = to_si(values[row]);
  }
  return values;
}

std::vector<bool> DataFile::run_outs() const {
  if (has("runout") && has("failed")) {
    refuse("the columns runout and failed say the same; call one skip");
  }
  std::vector<bool> run_outs = marked_;
  for (std::size_t row = 0; row < size(); ++row) {
    if (has("failed") && marked_[row] && column("failed").values[row] == 1) {
      refuse(row, "the life is marked as a run-out, and the column failed says that it failed; correct one");
    }
    run_outs[row] = marked_[row] || (has("runout") && column("runout").values[row] == 1) ||
                    (has("failed") && column("failed").values[row] == 0);
  }
  return run_outs;
}

void DataFile::refuse(std::string_view message) const {
  throw BadInput("", postproc::printable(fmt::format("{}: {}", file_, message)));
}

void DataFile::refuse(std::size_t row, std::string_view message) const {
  refuse(fmt::format("line {}: {}", lines_[row], message));
}

}  // namespace tribodamage::cases
