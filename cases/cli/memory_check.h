#pragma once

#include <vector>

#include "solver/problem.h"
#include "solver/summary.h"

namespace tribodamage::cases {

/// Throws BadInput if the run is expected to need more memory than the machine has.
void require_memory_for(const solver::Problem& problem);

/// The same as a warning, since a case may be checked on one machine and run on another.
std::vector<solver::Warning> memory_warnings(const solver::Preview& preview);

}  // namespace tribodamage::cases
