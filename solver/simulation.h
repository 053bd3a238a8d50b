#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "solver/frame.h"
#include "solver/problem.h"
#include "solver/summary.h"

namespace tribodamage::solver {

struct HistoryValue {
  std::string name;  ///< "cycle", "contact.peak_pressure", "bodies.NAME.wear.max_depth", …
  std::string unit;
  double value = 0;
};

/// Receives a run's results as they come, on the calling thread. It stops the run by throwing.
class Observer {
 public:
  virtual ~Observer() = default;
  /// Called often. `fraction` is the part of the whole run's work that is done, from 0 to 1.
  virtual void on_progress(std::string_view /*activity*/, double /*fraction*/) {}
  /// A row for the start and one for each step, always with the same names.
  virtual void on_step(const std::vector<HistoryValue>& /*row*/) {}
  /// A row of one of the `table_names`, always with the same names.
  virtual void on_row(std::string_view /*table*/, const std::vector<HistoryValue>& /*row*/) {}
  virtual void on_frame(const Frame& /*frame*/) {}
  /// The instants of the last cycle, in order. They share their points and cells.
  virtual void on_instant(double /*cycle_time*/, const Grid& /*volume*/) {}
  /// A grid of `probability_series` or `patterns_series`, in the order of their times.
  virtual void on_drawing(std::string_view /*series*/, double /*time*/, const Grid& /*grid*/) {}
  /// What the run would need to go on, once, at its end. The names may hold '/' as in a path.
  virtual void on_state(const std::vector<Array>& /*state*/) {}
};

/// Sizes the meshes, and throws BadInput for whatever `simulate` would refuse before solving.
Preview preview(const Problem& problem);

/// Runs the case. Throws BadInput or NoConvergence.
Summary simulate(const Problem& problem, Observer& observer, int threads = 1);

}  // namespace tribodamage::solver
