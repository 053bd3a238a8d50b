#pragma once

#include <vector>

#include "solver/parallel/ranks.h"
#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

namespace tribodamage::cases {

/// The run's preview. Throws BadInput if the ranks on this machine are expected to need more memory than it
/// has.
solver::Preview require_memory_for(const solver::Problem& problem, const solver::Ranks& ranks = {});

/// The same as a warning, since a case may be checked on one machine and run on another.
std::vector<solver::Warning> memory_warnings(const solver::Preview& preview, const solver::Ranks& ranks);

}  // namespace tribodamage::cases
