#pragma once

#include <vector>

#include "solver/results/findings.h"

namespace tribodamage::solver {

/// Where a finished run has left the model, or its mesh. `fine` holds the life error estimates.
template <int dim>
std::vector<Warning> collect_warnings(const Evolution<dim>& evolution, const std::vector<BodyFindings>& fine,
                                      const std::vector<BodyFindings>& coarse);

}  // namespace tribodamage::solver
