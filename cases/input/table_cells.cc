#include "cases/input/table_cells.h"

#include <algorithm>
#include <utility>

#include "cases/input/text.h"

namespace tribodamage::cases {
namespace {

/// A spreadsheet's "#N/A" or "#DIV/0!" is a broken row, which must not be passed over.
bool starts_comment(std::string_view line) {
  const char next = line.size() > 1 ? line[1] : ' ';
  return line.starts_with('#') &&
         (next == ' ' || next == '\t' || is_digit(next) || (next >= 'a' && next <= 'z'));
}

std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  int depth = 0;
  for (const char c : line) {
    depth += c == '[' || c == '(' ? 1 : 0;
    depth -= depth > 0 && (c == ']' || c == ')') ? 1 : 0;
    const bool separates = c == separator || (separator == ' ' && c == '\t');
    if (c == '"') {
      quoted = !quoted;
    } else if (!separates || quoted || depth > 0) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (auto& cell : cells) {
    cell = std::string(trimmed(cell));
  }
  while (!cells.empty() && cells.back().empty()) {
    cells.pop_back();
  }
  return cells;
}

}  // namespace

std::vector<CellRow> split_into_cells(std::string_view text, char separator) {
  std::vector<CellRow> rows;
  std::size_t number = 0;
  for (auto line : split(text, '\n')) {
    ++number;
    const bool is_comment = starts_comment(trimmed(line));
    if (is_comment) {
      line = trimmed(line).substr(1);
    }
    if (auto cells = cells_of(line, separator); !cells.empty()) {
      rows.push_back({.line = number, .is_comment = is_comment, .cells = std::move(cells)});
    }
  }
  return rows;
}

}  // namespace tribodamage::cases
