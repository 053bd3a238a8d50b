#pragma once

#include "solver/parallel/ranks.h"
#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

namespace tribodamage::solver {

/// Sizes the meshes, and chooses the solver for so many ranks. Throws BadInput for a fault in those.
Preview preview(const Problem& problem, const Ranks& ranks = {});

/// The same, and it also pairs the surfaces and follows the loads through a cycle, as a run does once it has
/// begun.
Preview check(const Problem& problem, const Ranks& ranks = {});

}  // namespace tribodamage::solver
