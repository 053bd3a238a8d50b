#include "cases/input/tables/data_layout.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/table_layout.h"
#include "cases/input/units/typed_number.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

using Heading = NumberColumns::Heading;
using Known = std::span<const ColumnName>;

bool is_among(std::string_view word, std::string_view list) {
  return std::ranges::count(words(list), word) > 0;
}

std::string plain_name(std::string_view name) {
  return replaced(lower_case(trimmed(name)), {{" ", "_"}, {"-", "_"}});
}

const ColumnName* meaning_of(std::string_view heading, Known known) {
  const std::string name = plain_name(heading);
  const auto found = std::ranges::find_if(
      known, [&](const ColumnName& each) { return name == each.name || is_among(name, each.aliases); });
  return found == known.end() ? nullptr : &*found;
}

bool is_skipped(std::string_view heading) {
  return is_among(plain_name(heading), "skip _ specimen sample id no no. № note notes comment remarks");
}

std::string plain_unit(const std::string& unit) {
  return is_among(lower_case(unit), "- 1 cycle cycles") ? "" : unit;
}

std::vector<std::string> names_of(Known known) {
  std::vector<std::string> names(known.size());
  std::ranges::transform(known, names.begin(), &ColumnName::name);
  return names;
}

bool holds_number(const CellRow& row) {
  return !row.is_comment &&
         std::ranges::any_of(row.cells, [](const auto& cell) { return is_number(unmarked(cell)); });
}

std::vector<Heading> headings_of(const CellRow& row, char separator, std::size_t count) {
  const auto cells = separator == ' ' ? joined_at_spaces(row.cells, count) : row.cells;
  std::vector<Heading> headings(cells.size());
  std::ranges::transform(cells, headings.begin(), heading_of);
  return headings;
}

std::vector<CellRow> data_from(const std::vector<CellRow>& rows, std::size_t first) {
  std::vector<CellRow> data(rows.begin() + first, rows.end());
  std::erase_if(data, [](const CellRow& row) { return row.is_comment; });
  return data;
}

/// A reading of the file under one separator. The one with the highest score is taken.
struct Candidate {
  char separator = ',';
  std::size_t score = 0;
  std::vector<CellRow> data;
  std::vector<Heading> headings;
  std::optional<CellRow> above;  ///< the header, or whatever stands right above the data
};

template <typename Find>
Candidate best_of(std::string_view text, const Find& find) {
  Candidate best;
  for (const char separator : separators) {
    Candidate candidate = find(split_into_cells(text, separator), separator);
    candidate.separator = separator;
    if (candidate.score > best.score) {
      best = std::move(candidate);
    }
  }
  return best;
}

/// Takes the units from `row` if it is a row of them.
bool add_units(std::vector<Heading>& headings, const CellRow& row) {
  if (holds_number(row) || row.cells.size() > headings.size() ||
      !std::ranges::all_of(row.cells, stands_for_unit)) {
    return false;
  }
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string& cell = row.cells[i];
    const std::string unit = cell.starts_with('[') || cell.starts_with('(') ? heading_of(cell).unit : cell;
    if (unit.empty() || unit == "-") {
      continue;
    }
    if (!headings[i].unit.empty() && headings[i].unit != unit) {
      return false;
    }
    headings[i].unit = unit;
  }
  return true;
}

/// The row with the most known names that has numbers under it, or units and then numbers.
Candidate under_header(const std::vector<CellRow>& rows, char separator, Known known) {
  Candidate best;
  std::size_t best_first = rows.size();
  std::size_t past_comments = 0;
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    if (holds_number(rows[i])) {
      continue;
    }
    auto headings = headings_of(rows[i], separator, rows[i].cells.size());
    std::size_t first = i + (add_units(headings, rows[i + 1]) ? 2 : 1);
    for (first = std::max(first, past_comments); first < rows.size() && rows[first].is_comment;) {
      past_comments = ++first;
    }
    std::size_t score = 0;
    for (const auto& [name, unit] : headings) {
      score += meaning_of(name, known) == nullptr ? 0 : stands_for_unit(unit) || is_unit(unit) ? 2 : 1;
    }
    if (score > best.score && first < rows.size() && holds_number(rows[first])) {
      best_first = first;
      best = {.score = score, .headings = headings, .above = rows[i]};
    }
  }
  best.data = data_from(rows, best_first);
  return best;
}

DataLayout from_header(std::string_view text, Known known, std::string_view hint) {
  Candidate found =
      best_of(text, [&](const auto& rows, char separator) { return under_header(rows, separator, known); });
  if (found.score == 0) {
    throw BadInput(
        "",
        fmt::format(
            "no header with numbers under it names any of {}; head each column with its name and [unit]{}",
            listed(names_of(known)), hint));
  }
  DataLayout layout{.separator = found.separator, .rows = std::move(found.data)};
  const ColumnName* any = meaning_of("*", known);
  const auto takes_any = [&](const Heading& each) { return meaning_of(each.name, known) == any; };
  any = std::ranges::any_of(found.headings, takes_any) ? nullptr : any;
  for (std::size_t i = 0; i < found.headings.size(); ++i) {
    const auto& [name, unit] = found.headings[i];
    const ColumnName* meaning = meaning_of(name, known);
    const auto is_filled = [i](const CellRow& row) { return i < row.cells.size() && !row.cells[i].empty(); };
    if (meaning == nullptr && !is_skipped(name) && std::ranges::any_of(layout.rows, is_filled)) {
      meaning = std::exchange(any, nullptr);
      if (meaning == nullptr) {
        throw BadInput("", fmt::format(R"(line {}: the column "{}" is not known; {}{})", found.above->line,
                                       abridged(name), suggestion(name, names_of(known)), hint));
      }
    }
    layout.columns.push_back({.meaning = meaning, .unit = plain_unit(unit)});
  }
  return layout;
}

std::vector<DataLayout::Column> listed_columns(std::string_view list, Known known) {
  std::vector<DataLayout::Column> columns;
  for (const std::string_view item : split(list, ',')) {
    const auto colon = item.find(':');
    const std::string_view name = trimmed(item.substr(0, colon));
    const ColumnName* meaning = meaning_of(name, known);
    if (meaning == nullptr && !is_skipped(name)) {
      auto names = names_of(known);
      names.emplace_back("skip");
      throw BadInput("", fmt::format(R"(--columns: this fit has no column "{}"; {})", abridged(name),
                                     suggestion(name, names)));
    }
    const std::string unit(colon == std::string_view::npos ? "" : trimmed(item.substr(colon + 1)));
    columns.push_back({.meaning = meaning, .unit = plain_unit(unit)});
  }
  return columns;
}

/// From the first row that has numbers wherever `columns` need them.
Candidate like_columns(std::vector<CellRow> rows, const std::vector<DataLayout::Column>& columns) {
  // Empty columns at the left of the sheet do not count, where the rows would be too long with them.
  std::size_t margin = std::string::npos;
  std::size_t longest = 0;
  for (const CellRow& row : rows) {
    margin = holds_number(row) ? std::min(margin, margin_of(row)) : margin;
    longest = holds_number(row) ? std::max(longest, row.cells.size()) : longest;
  }
  margin = std::min(margin, longest - std::min(longest, columns.size()));
  for (CellRow& row : rows) {
    row.cells.erase(row.cells.begin(), row.cells.begin() + std::min(margin, margin_of(row)));
  }

  const auto fits = [&](const CellRow& row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const bool needs_number = columns[i].meaning != nullptr && !columns[i].meaning->is_flag;
      if (needs_number && (i >= row.cells.size() || !is_number(unmarked(row.cells[i])))) {
        return false;
      }
    }
    return holds_number(row) && row.cells.size() <= columns.size();
  };
  std::size_t first = std::ranges::find_if(rows, fits) - rows.begin();
  // Rows right above that are mostly numbers are broken data and no title: they must be refused.
  const auto is_broken = [&](const CellRow& row) {
    const auto numbers = std::ranges::count_if(row.cells, [&](const std::string& cell) {
      const auto number = leading_number(unmarked(cell));
      return number && (number->rest.size() <= 3 || columns.size() == 1);
    });
    return !row.is_comment && 2 * numbers >= std::ssize(row.cells) && 2 * row.cells.size() >= columns.size();
  };
  while (first > 0 && is_broken(rows[first - 1])) {
    --first;
  }
  return {.score = static_cast<std::size_t>(std::ranges::count_if(rows, fits)),
          .data = data_from(rows, first),
          .above = first > 0 ? std::optional(rows[first - 1]) : std::nullopt};
}

/// A header that says otherwise than `--columns` means that one of them is a slip.
void check_against_header(const Candidate& found, const DataLayout& layout, Known known) {
  const auto headings = headings_of(*found.above, found.separator, layout.columns.size());
  const auto refuse = [&](const std::string& why) {
    throw BadInput("", fmt::format("line {}: {}; correct --columns, or the header", found.above->line, why));
  };
  if (headings.size() != layout.columns.size()) {
    return;
  }
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const auto& [meaning, unit] = layout.columns[i];
    if (meaning == nullptr) {
      continue;
    }
    // Only full names count: to one laboratory "t" is a time, and to another a temperature.
    const auto named = std::ranges::find(known, plain_name(headings[i].name), &ColumnName::name);
    if (named != known.end() && &*named != meaning && meaning->aliases != "*" &&
        (meaning->is_flag || std::ranges::count(layout.columns, &*named, &DataLayout::Column::meaning) > 0)) {
      refuse(fmt::format("column {} is headed {}, and not {}", i + 1, named->name, meaning->name));
    }
    const std::string headed = plain_unit(headings[i].unit);
    if (!headed.empty() && is_unit(headed) && is_unit(unit)) {
      const bool is_temperature = conversion(headed, "K") && conversion(unit, "K");
      const auto factor = conversion(headed, unit);
      if (!factor || std::abs(factor->scale - 1) > 1e-9 ||
          (is_temperature && conversion(headed, "K")->offset != conversion(unit, "K")->offset)) {
        refuse(fmt::format("column {} is headed in {}, and not in {}", i + 1, abridged(headed),
                           unit.empty() ? "no unit" : unit));
      }
    }
  }
}

DataLayout from_list(std::string_view text, Known known, std::string_view list) {
  DataLayout layout{.columns = listed_columns(list, known)};
  const Candidate found =
      best_of(text, [&](const auto& rows, char /*separator*/) { return like_columns(rows, layout.columns); });
  if (found.score == 0) {
    throw BadInput(
        "", fmt::format("no row has just the {} that --columns lists; list every column, and call "
                        "those that are not needed skip",
                        layout.columns.size() == 1 ? "one number"
                                                   : fmt::format("{} columns", layout.columns.size())));
  }
  layout.separator = found.separator;
  layout.rows = found.data;
  if (found.above) {
    check_against_header(found, layout, known);
  }
  // "370,1" is one number, or a life and a flag.
  const auto has_comma = [](const CellRow& row) { return row.cells.front().find(',') != std::string::npos; };
  if (layout.columns.size() == 1 && std::ranges::all_of(layout.rows, has_comma)) {
    throw BadInput("",
                   "every row has a comma, which may be a decimal mark or part two columns; list both "
                   "columns with --columns, or leave it out and head the one column with its name");
  }
  return layout;
}

/// A rig ends its log with a line such as "Test completed", perhaps with some totals under it.
void drop_closing_lines(DataLayout& layout) {
  std::vector<std::size_t> needed;
  for (std::size_t i = 0; i < layout.columns.size(); ++i) {
    if (layout.columns[i].meaning != nullptr && !layout.columns[i].meaning->is_flag) {
      needed.push_back(i);
    }
  }
  for (std::size_t at = layout.rows.size(); at-- > 1;) {
    const CellRow& row = layout.rows[at];
    const auto numbers = std::ranges::count_if(
        needed, [&](std::size_t i) { return i < row.cells.size() && is_number(unmarked(row.cells[i])); });
    const bool is_one_cell = margin_of(row) + 1 == row.cells.size();
    if (is_one_cell && needed.size() > 1 && !starts_with_words(row)) {
      continue;  // a total under its label, if a closing line stands above
    }
    if (numbers == std::ssize(needed) || !starts_with_words(row)) {
      return;
    }
    // Beside one column, a word or two may stand for a result, as "run out" does.
    const std::size_t count = is_one_cell ? words(row.cells.back()).size() : row.cells.size();
    if (numbers == 0 && (is_one_cell || layout.separator == ' ') && (needed.size() > 1 || count > 2)) {
      layout.rows.resize(at);
    }
  }
}

/// A spreadsheet's mean or total under the data has its label in a column that is skipped.
void refuse_summaries(const DataLayout& layout) {
  for (const CellRow& row : layout.rows) {
    const std::string& label = row.cells[margin_of(row)];
    if (is_among(replaced(plain_name(label), {{":", ""}, {".", ""}}),
                 "mean average avg median total totals sum std stdev std_dev standard_deviation")) {
      refuse_line(row.line, fmt::format(R"("{}" marks a summary, which is no test; remove the row)", label));
    }
  }
}

}  // namespace

std::string unmarked(std::string_view cell) {
  cell.remove_prefix(cell.starts_with('>') ? 1 : 0);
  cell.remove_suffix(cell.ends_with('+') ? 1 : 0);
  return std::string(cell);
}

std::string_view columns_hint(std::optional<std::string_view> columns) {
  return columns ? " (or list them all with --columns name:unit,…, with skip for one that is not needed)"
                 : "";
}

DataLayout find_data_layout(std::string_view text, Known known, std::optional<std::string_view> columns) {
  DataLayout layout = columns.value_or("").empty() ? from_header(text, known, columns_hint(columns))
                                                   : from_list(text, known, *columns);
  drop_closing_lines(layout);
  refuse_summaries(layout);
  return layout;
}

}  // namespace tribodamage::cases
