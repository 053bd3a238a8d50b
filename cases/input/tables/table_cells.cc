#include "cases/input/tables/table_cells.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

/// A spreadsheet's "#N/A" or "#DIV/0!" is a broken row, which must not be passed over.
bool starts_comment(std::string_view line) {
  const char next = line.size() > 1 ? line[1] : ' ';
  return line.starts_with('#') &&
         (next == ' ' || next == '\t' || is_digit(next) || (next >= 'a' && next <= 'z'));
}

/// A spreadsheet saves a heading of a few lines in quotes, with the line ends in it. Only words can go on so,
/// or a stray quote could swallow a row of numbers. Returns how many more lines it takes, or 0.
int lines_of_open_heading(std::string_view line, std::string_view rest) {
  constexpr int most_lines = 4;
  const auto is_border = [](char c) { return std::ranges::count(separators, c) > 0; };
  const auto opening = line.rfind('"');
  if (std::ranges::count(line, '"') % 2 == 0 || (opening > 0 && !is_border(line[opening - 1]))) {
    return 0;
  }
  for (int lines = 1; lines <= most_lines; ++lines) {
    const auto next = take_line(rest);
    if (trimmed(next).find_first_of("0123456789+-.\"") == 0) {
      break;
    }
    if (const auto closing = next.find('"'); closing != std::string_view::npos) {
      return closing + 1 == next.size() || is_border(next[closing + 1]) ? lines : 0;
    }
  }
  return 0;
}

void split_line(std::string_view line, char separator, CellRow& row) {
  auto& cells = row.cells;
  cells.assign(1, "");
  bool quoted = false;
  int depth = 0;
  for (const char c : line) {
    depth += !quoted && (c == '[' || c == '(') ? 1 : 0;
    depth -= depth > 0 && (c == ']' || c == ')') ? 1 : 0;
    const bool separates = c == separator || (separator == ' ' && c == '\t');
    if (c == '"') {
      quoted = !quoted;
    } else if (!separates || quoted || depth > 0) {
      cells.back() += c == '\n' ? ' ' : c;
    } else if (separator != ' ' || !cells.back().empty()) {
      limits::row_cells.enforce(cells.size() + 1);
      cells.emplace_back();
    }
  }
  for (auto& cell : cells) {
    cell = std::string(trimmed(cell));
  }
  row.width = cells.size();
  while (!cells.empty() && cells.back().empty()) {
    cells.pop_back();
  }
  row.width = separator == ' ' ? cells.size() : row.width;
}

}  // namespace

bool CellRows::next(CellRow& row) {
  row.empty_rows_above = 0;
  while (!rest_.empty()) {
    const std::string_view start = rest_;
    auto line = take_line(rest_);
    row.line = ++lines_;
    row.is_comment = starts_comment(trimmed(line));
    for (int open = row.is_comment ? 0 : lines_of_open_heading(line, rest_); open > 0; ++lines_) {
      const auto more = take_line(rest_);
      line = start.substr(0, line.size() + 1 + more.size());
      open = open > 1 ? open - 1 : lines_of_open_heading(more.substr(more.find('"') + 1), rest_);
    }
    split_line(row.is_comment ? trimmed(line).substr(1) : line, separator_, row);
    if (!row.cells.empty()) {
      return true;
    }
    row.empty_rows_above += row.width > 1 ? 1 : 0;
  }
  return false;
}

bool is_underline(const CellRow& row) {
  return row.cells.back().size() >= 3 && std::ranges::all_of(row.cells, [](const std::string& cell) {
           return cell.find_first_not_of("-=_ ") == std::string::npos;
         });
}

std::vector<CellRow> split_into_cells(std::string_view text, char separator) {
  limits::table_lines.enforce(std::ranges::count(text, '\n'));
  std::vector<CellRow> rows;
  CellRows reader(text, separator);
  for (CellRow row; reader.next(row);) {
    if (!is_underline(row)) {
      rows.push_back(row);
    }
  }
  return rows;
}

bool starts_with_words(const CellRow& row) {
  const std::string& first = row.cells[margin_of(row)];
  const auto is_of_word = [](char c) { return is_letter(c) || static_cast<unsigned char>(c) > 127; };
  return !first.starts_with('>') && !leading_number(first) && !is_gap(first) &&
         std::ranges::any_of(first, is_of_word);
}

bool is_gap(std::string_view cell) {
  static const auto gaps = words(
      "nan nan(ind) nanq inf infinity 1.#qnan 1.#ind 1.#inf na n/a null none bad nodata invalid missing");
  if (cell.find_first_not_of("-*?") == std::string_view::npos) {
    return true;
  }
  const bool is_spreadsheet_error =
      cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?') || cell == "#N/A");
  cell.remove_prefix(cell.starts_with('-') || cell.starts_with('+') ? 1 : 0);
  if (is_digit(cell.empty() ? ' ' : cell.front()) && !cell.starts_with("1.#")) {
    return false;
  }
  std::string word = lower_case(cell);
  std::erase(word, ' ');
  word.erase(word.find_last_not_of('0') + 1);  // "1.#QNAN0"
  return is_spreadsheet_error || std::ranges::count(gaps, word) > 0;
}

std::size_t margin_of(const CellRow& row) {
  return std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin();
}

void refuse_line(std::size_t line, std::string_view message) {
  throw BadInput("", fmt::format("line {}: {}", line, message));
}

double DecimalMarks::read(const std::string& cell, std::size_t line) {
  const auto number = leading_number(cell).value_or(TypedNumber{});
  note(number, cell, line);
  return number.value;
}

void DecimalMarks::note(const TypedNumber& number, const std::string& cell, std::size_t line) {
  if (number.may_group) {
    doubtful_.try_emplace(number.mark, line, cell);
  } else if (number.mark != '\0') {
    sure_marks_.insert(number.mark);
  }
}

void DecimalMarks::confirm(char separator, const Refusal& refuse) {
  // "1,500" is read by what the other numbers show. Semicolons go with countries that write 1.500 for 1500.
  if (sure_marks_.empty() && separator != ';') {
    sure_marks_.insert('.');
  }
  for (const auto& [mark, place] : doubtful_) {
    if (sure_marks_ != std::set{mark}) {
      refuse(place.first, fmt::format(R"("{}" is ambiguous, as its mark may set off decimals or thousands; )"
                                      "remove thousands separators, or write one more decimal",
                                      place.second));
    }
  }
}

}  // namespace tribodamage::cases
