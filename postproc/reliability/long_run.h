#pragma once

#include <vector>

#include "postproc/reliability/markov_graph.h"

namespace tribodamage::postproc {

/// The limit after a long time, from the initial state.
struct LongRun {
  std::vector<double> probabilities;
  /// ∂ availability / ∂ ln(rate), for each transition.
  std::vector<double> log_sensitivities;
};

LongRun long_run(const MarkovGraph& graph);

/// From the initial state to the first unavailable one. Infinite if that may never come.
double mean_time_to_failure(const MarkovGraph& graph);

}  // namespace tribodamage::postproc
