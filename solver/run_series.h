#pragma once

#include <cstddef>
#include <memory>

#include "solver/simulation.h"

namespace tribodamage::solver {

class Reuse;

/// Runs one case after another on the calling thread. Each takes over the meshes, matrices and factors that
/// it has in common with the one before, and gives the same numbers as if it had not.
class RunSeries {
 public:
  RunSeries();
  ~RunSeries();
  RunSeries(const RunSeries&) = delete;
  RunSeries& operator=(const RunSeries&) = delete;

  /// As solver::simulate.
  Summary simulate(const Problem& problem, Observer& observer);

  /// How many of those things all the runs have taken over, and have made.
  [[nodiscard]] std::size_t reused() const;
  [[nodiscard]] std::size_t made() const;

 private:
  std::unique_ptr<Reuse> reuse_;
};

}  // namespace tribodamage::solver
