#pragma once

#include <vector>

#include "mesh/shapes/line.h"
#include "solver/problem/conditions.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// When a case's loads, coefficients and temperatures change: slowly over the run, and within a cycle.
class Schedule {
 public:
  /// Throws BadInput if something changes too often to follow.
  Schedule(const Problem& problem, double first_cycle, double last_cycle);

  [[nodiscard]] bool varies_over_run() const { return varies_over_run_; }
  [[nodiscard]] bool varies_in_cycle() const { return varies_in_cycle_; }
  /// Cycles, from the first to the last. No step may jump over an even-numbered one.
  [[nodiscard]] const mesh::Line& stages() const { return stages_; }
  /// The times within a cycle at which to solve: one if nothing varies, else the nodes of a Line.
  [[nodiscard]] std::vector<double> instants(double cycle, double refinement, int least_segments = 16) const;

 private:
  /// A varying quantity, and a few places that show how it changes.
  struct Watched {
    Quantity quantity;
    std::vector<Conditions> places;
  };

  void watch(const std::optional<Quantity>& quantity, const std::vector<Conditions>& places);
  void append_values(std::vector<double>& values, double cycle, double cycle_time) const;
  [[nodiscard]] std::vector<double> knots_in(materials::Variable variable, double origin, double unit) const;
  [[nodiscard]] std::string keys_where(bool (Quantity::*varies)() const) const;

  MotionSettings motion_;
  std::vector<Watched> watched_;
  bool varies_over_run_ = false;
  bool varies_in_cycle_ = false;
  mesh::Line stages_;
};

}  // namespace tribodamage::solver
