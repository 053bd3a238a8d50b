#pragma once

#include <vector>

#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// The drive of a reciprocating pair through one cycle, from 0: the lower body's travel, or the tangential
/// load.
class Stroke {
 public:
  /// Throws BadInput if a given speed does not bring the body back.
  explicit Stroke(const MotionSettings& settings);

  [[nodiscard]] double at(double cycle_time) const;
  [[nodiscard]] double rate(double cycle_time) const;
  /// The times at which it turns back, in order.
  [[nodiscard]] const std::vector<double>& reversals() const { return reversals_; }
  /// The way since the last reversal, and on to the next.
  [[nodiscard]] std::pair<double, double> way_from_and_to_reversal(double cycle_time) const;
  /// The whole way there and back.
  [[nodiscard]] double way_per_cycle() const;

 private:
  [[nodiscard]] std::size_t interval_at(double cycle_time) const;

  double interval_;
  std::vector<double> values_;  ///< at even intervals
  std::vector<double> reversals_;
};

}  // namespace tribodamage::solver
