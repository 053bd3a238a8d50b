#pragma once

#include <string>
#include <utility>
#include <vector>

#include "solver/problem/frame.h"
#include "solver/simulation.h"

namespace tribodamage::postproc {

/// The rows of a run's steps, gathered as columns. Unlike other arrays, these may hold what is not finite.
class History {
 public:
  History() = default;
  /// Goes on from the rows of an earlier run.
  explicit History(std::vector<solver::Array> columns) : columns_(std::move(columns)) {}

  /// Throws std::logic_error unless the names are those of the first row.
  void add(const std::vector<solver::HistoryValue>& row);

  [[nodiscard]] const std::vector<solver::Array>& columns() const { return columns_; }
  /// Headed `name [unit]`. Numbers read back exactly, and what is not finite is left empty.
  [[nodiscard]] std::string csv() const;

 private:
  std::vector<solver::Array> columns_;
};

}  // namespace tribodamage::postproc
