#pragma once

#include "mesh/cells/mesh.h"
#include "solver/fem/discretisation.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// Throws BadInput if the body, or a piece of it, is free to move or to turn. A body in contact that is in
/// one piece may be, and is then held on average.
template <int dim>
void require_support(const Problem& problem, const Body& body, const Discretisation<dim>& discretisation);

}  // namespace tribodamage::solver
