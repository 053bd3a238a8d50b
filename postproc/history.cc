#include "postproc/history.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <stdexcept>

#include <fmt/format.h>

#include "postproc/printable.h"

namespace tribodamage::postproc {
namespace {

/// A field that a spreadsheet keeps whole and as text: quoted as in RFC 4180, and never a formula.
std::string text_field(std::string_view text) {
  std::string field = printable(text);
  // Where a spreadsheet parts cells at semicolons, each starts a cell, whatever the quotes.
  for (auto end = field.find(';'); end != std::string::npos; end = field.find(';', end + 1)) {
    const auto sign = field.find_first_of("=+-@", end);
    if (sign != std::string::npos && sign == field.find_first_not_of(" \"", end + 1)) {
      field.insert(end + 1, 1, '\'');
    }
  }
  if (field.find_first_of("=+-@ ") == 0) {
    field = fmt::format("'{}", field);
  }
  if (field.find_first_of(",;\"") == std::string::npos) {
    return field;
  }
  std::string quoted = "\"";
  for (const char character : field) {
    quoted.append(character == '"' ? 2 : 1, character);
  }
  return quoted + '"';
}

}  // namespace

void History::add(const std::vector<solver::HistoryValue>& row) {
  if (columns_.empty()) {
    for (const solver::HistoryValue& value : row) {
      columns_.push_back({.name = value.name, .unit = value.unit});
    }
  }
  if (!std::ranges::equal(row, columns_, {}, &solver::HistoryValue::name, &solver::Array::name)) {
    throw std::logic_error("a row of the history has other names than the first");
  }
  for (std::size_t i = 0; i < row.size(); ++i) {
    columns_[i].values.push_back(row[i].value);
  }
}

std::string History::csv() const {
  std::string text;
  for (const solver::Array& column : columns_) {
    text += text_field(fmt::format("{} [{}]", column.name, column.unit));
    text += &column == &columns_.back() ? '\n' : ',';
  }
  const std::size_t rows = columns_.empty() ? 0 : columns_.front().values.size();
  for (std::size_t row = 0; row < rows; ++row) {
    for (const solver::Array& column : columns_) {
      if (std::isfinite(column.values[row])) {
        fmt::format_to(std::back_inserter(text), "{}", column.values[row]);
      }
      text += &column == &columns_.back() ? '\n' : ',';
    }
  }
  return text;
}

}  // namespace tribodamage::postproc
