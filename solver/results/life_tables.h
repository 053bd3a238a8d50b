#pragma once

#include "solver/evolution/evolution.h"
#include "solver/problem/observer.h"

namespace tribodamage::solver {

/// Hands out the distribution function of each life that a body has.
template <int dim>
void report_lives(const Evolution<dim>& evolution, Observer& observer);

}  // namespace tribodamage::solver
