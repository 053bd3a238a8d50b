#pragma once

#include "solver/elasticity/elastic_body.h"
#include "solver/fem/meshed_body.h"

namespace tribodamage::solver {

/// Another solver's stress and temperature at a body's nodes, linear in time between its instants.
/// Of values on cells, a node takes those of the worst cell around it, so that no peak is lost or made.
/// A scalar stress stands as σxx.
template <int dim>
Fields given_fields(const Problem& problem, const MeshedBody<dim>& meshed, const Conditions& when);

}  // namespace tribodamage::solver
