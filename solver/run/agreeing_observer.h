#pragma once

#include <vector>

#include "solver/parallel/ranks.h"
#include "solver/problem/observer.h"

namespace tribodamage::solver {

/// Hands everything on to one rank's observer. What any rank's observer decides, all ranks do: they stop
/// together, and take a checkpoint together.
class AgreeingObserver : public Observer {
 public:
  AgreeingObserver(Observer& own, const Ranks& ranks) : own_(own), ranks_(ranks) {}

  void on_progress(std::string_view activity, double fraction) override;
  [[nodiscard]] bool wants_checkpoint(Occasion occasion) override {
    return ranks_.any(own_.wants_checkpoint(occasion));
  }
  void on_checkpoint(Occasion occasion, const std::vector<Array>& checkpoint) override;

  void on_step(const std::vector<HistoryValue>& row) override { own_.on_step(row); }
  void on_row(std::string_view table, const std::vector<HistoryValue>& row) override {
    own_.on_row(table, row);
  }
  [[nodiscard]] bool wants_fields() const override { return ranks_.any(own_.wants_fields()); }
  void on_frame(const Frame& frame) override { own_.on_frame(frame); }
  void on_instant(double cycle_time, const Grid& volume) override { own_.on_instant(cycle_time, volume); }
  void on_drawing(std::string_view series, double time, const Grid& grid) override {
    own_.on_drawing(series, time, grid);
  }
  void on_state(const std::vector<Array>& state) override { own_.on_state(state); }
  void on_restart(std::string_view reason) override { own_.on_restart(reason); }

 private:
  Observer& own_;
  Ranks ranks_;
};

/// Gives every rank the names and values of the first one's.
void copy_from_first(const Ranks& ranks, std::vector<Array>& checkpoint);

}  // namespace tribodamage::solver
