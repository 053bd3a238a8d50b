#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cases/input/units/typed_number.h"

// What tables, data to fit and files of heights have in common.
namespace tribodamage::cases {

/// In the order to try them: the comma comes after those that allow decimal commas.
inline constexpr std::array separators{'\t', ';', '|', ',', ' '};

struct CellRow {
  std::size_t line = 0;
  bool is_comment = false;           ///< starts with '#', as the header that NumPy writes does
  std::vector<std::string> cells;    ///< trimmed and unquoted; the last is not empty
  std::size_t width = 0;             ///< with the empty cells at its end
  std::size_t empty_rows_above = 0;  ///< right above it, of separators alone
};

/// Walks through the rows that hold anything. A separator within quotes or brackets does not count, and ' '
/// stands for any run of spaces and tabs.
class CellRows {
 public:
  CellRows(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// False at the end. Throws BadInput for a row that is too long.
  bool next(CellRow& row);

 private:
  std::string_view rest_;
  char separator_;
  std::size_t lines_ = 0;
};

/// Whether it only underlines a header.
bool is_underline(const CellRow& row);

/// All the rows of a table, but for underlines. Throws BadInput if it is too long.
std::vector<CellRow> split_into_cells(std::string_view text, char separator);

/// Whether the row starts with words, as "Test completed" or "*** END ***" does, and not with a number or a
/// gap.
bool starts_with_words(const CellRow& row);

/// Whether the cell stands for a missing number, as an empty one, "NaN" or "#N/A" does.
bool is_gap(std::string_view cell);

/// How many empty cells it starts with.
std::size_t margin_of(const CellRow& row);

/// Throws BadInput with "line N: message".
[[noreturn]] void refuse_line(std::size_t line, std::string_view message);

/// Reads the numbers of one file, and notes their decimal marks.
class DecimalMarks {
 public:
  using Refusal = std::function<void(std::size_t line, std::string_view message)>;

  double read(const std::string& cell, std::size_t line);
  void note(const TypedNumber& number, const std::string& cell, std::size_t line);
  /// Refuses a mark that could as well have set off thousands.
  void confirm(char separator, const Refusal& refuse = refuse_line);

 private:
  std::set<char> sure_marks_;
  std::map<char, std::pair<std::size_t, std::string>> doubtful_;  ///< the first line and cell with each mark
};

}  // namespace tribodamage::cases
