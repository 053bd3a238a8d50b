#pragma once

#include <vector>

#include "solver/evolution.h"
#include "solver/simulation.h"

namespace tribodamage::solver {

/// The history's row for the present cycle.
template <int dim>
std::vector<HistoryValue> history_row(const Evolution<dim>& evolution);

/// All that the present cycle hands on to later ones.
template <int dim>
std::vector<Array> state_arrays(const Evolution<dim>& evolution);

}  // namespace tribodamage::solver
