#pragma once

#include <vector>

#include "solver/results/body_results.h"

namespace tribodamage::solver {

/// Where a finished run has left the model, or its mesh. `fine` holds the life error estimates.
template <int dim>
std::vector<Warning> collect_warnings(const Evolution<dim>& evolution, const std::vector<BodyResults>& fine,
                                      const std::vector<BodyResults>& coarse);

}  // namespace tribodamage::solver
