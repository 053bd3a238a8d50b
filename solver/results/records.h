#pragma once

#include <vector>

#include "solver/evolution/evolution.h"
#include "solver/problem/observer.h"

namespace tribodamage::solver {

/// The history's row for the present cycle.
template <int dim>
std::vector<HistoryValue> history_row(const Evolution<dim>& evolution);

/// Hands out the present cycle's force-displacement loop and worn profiles, where the case has them.
template <int dim>
void report_tables(const Evolution<dim>& evolution, Observer& observer);

/// Hands out the sheets that have come off so far.
template <int dim>
void report_particles(const Evolution<dim>& evolution, Observer& observer);

/// The main parts of the state, under the names that results.h5 gives them.
template <int dim>
std::vector<Array> state_arrays(const Evolution<dim>& evolution);

}  // namespace tribodamage::solver
