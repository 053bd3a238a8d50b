#pragma once

#include <vector>

#include "solver/motion/schedule.h"

namespace tribodamage::solver {

/// A part of the run with one motion: a block of the duty, or else the whole run.
struct Regime {
  Problem problem;  ///< with the block's loads, motion and temperature
  Schedule schedule;

  [[nodiscard]] double begin() const { return schedule.stages().front(); }
  [[nodiscard]] double end() const { return schedule.stages().back(); }
};

/// In order, to the end of the run.
std::vector<Regime> regimes_of(const Problem& problem);

}  // namespace tribodamage::solver
