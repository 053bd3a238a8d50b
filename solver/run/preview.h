#pragma once

#include "solver/parallel/ranks.h"
#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

namespace tribodamage::solver {

/// Sizes the meshes, and chooses the solver for so many ranks. Throws BadInput for whatever `simulate`
/// would refuse before solving.
Preview preview(const Problem& problem, const Ranks& ranks = {});

}  // namespace tribodamage::solver
