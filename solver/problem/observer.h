#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "solver/problem/frame.h"

namespace tribodamage::solver {

struct HistoryValue {
  std::string name;  ///< "cycle", "contact.peak_pressure", "bodies.NAME.wear.max_depth", …
  std::string unit;
  double value = 0;
};

/// When a checkpoint can be had: after a step, when `on_progress` has thrown Interrupted, and at the end.
enum class Occasion : std::uint8_t { step, interruption, end };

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
  /// Without the fields, frames and instants may come empty. The summary and the tables are the same.
  [[nodiscard]] virtual bool wants_fields() const { return true; }
  virtual void on_frame(const Frame& /*frame*/) {}
  /// The instants of the last cycle, in order. They share their points and cells.
  virtual void on_instant(double /*cycle_time*/, const Grid& /*volume*/) {}
  /// A grid of `probability_series` or `patterns_series`, in the order of their times.
  virtual void on_drawing(std::string_view /*series*/, double /*time*/, const Grid& /*grid*/) {}
  /// The main parts of the state, for people to read, once, at the run's end. The names may hold '/' as in a
  /// path.
  virtual void on_state(const std::vector<Array>& /*state*/) {}
  [[nodiscard]] virtual bool wants_checkpoint(Occasion /*occasion*/) { return false; }
  /// All that `simulate` needs to go on after the steps, the frames and the rows of `running_tables` that
  /// have come so far. Everything else comes again. These arrays may hold what is not finite.
  virtual void on_checkpoint(Occasion /*occasion*/, const std::vector<Array>& /*checkpoint*/) {}
  /// The checkpoint does not serve, so all the results come again from cycle 0.
  virtual void on_restart(std::string_view /*reason*/) {}
};

/// The tables that grow with the cycles. The others are filled at the end.
inline constexpr std::array running_tables{contact_table, loop_table, profiles_table};
/// Rises when an array of a checkpoint comes, goes or changes its meaning.
inline constexpr int checkpoint_format = 3;

}  // namespace tribodamage::solver
