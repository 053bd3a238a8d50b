#include "postproc/summary/history.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <stdexcept>

#include <fmt/format.h>

#include "postproc/text/escaped.h"

namespace tribodamage::postproc {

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
    text += csv_field(fmt::format("{} [{}]", column.name, column.unit));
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
