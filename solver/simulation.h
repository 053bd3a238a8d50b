#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "solver/parallel/ranks.h"
#include "solver/problem/frame.h"
#include "solver/problem/observer.h"
#include "solver/problem/problem.h"
#include "solver/problem/summary.h"
#include "solver/run/preview.h"

namespace tribodamage::solver {

/// Where a run is solved.
struct Placement {
  /// Several need the iterative solver. Each has an observer, which gets its piece of every volume. Only the
  /// first gives the checkpoint, and gets whole ones and the whole state.
  Ranks ranks;
  /// That of the preview, if the caller has made one.
  std::optional<bool> is_iterative;
};

/// Runs the case. Throws BadInput or NoConvergence.
/// A checkpoint must be of the same problem, or come from the end of a run with fewer cycles.
Summary simulate(const Problem& problem, Observer& observer, int threads = 1,
                 std::vector<Array> checkpoint = {}, const Placement& placement = {});

}  // namespace tribodamage::solver
