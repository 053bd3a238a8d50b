#pragma once

#include "solver/fem/cell_values.h"
#include "solver/fem/nodal_properties.h"

namespace tribodamage::solver {

// One cell's matrices. Component a of its node i is row dim·i + a.

/// K(ia, jb) = ∫ λ ∂aNi ∂bNj + μ ∂bNi ∂aNj + μ δab ∇Ni·∇Nj, and the hoop terms in a body of revolution.
template <int dim>
Matrix cell_stiffness(const CellValues<dim>& cell, const NodalProperties& properties, bool is_axisymmetric);

/// The transpose of E(ia, j) = ∫ β ∂aNi Nj.
template <int dim>
Matrix cell_expansion(const CellValues<dim>& cell, const NodalProperties& properties, bool is_axisymmetric);

}  // namespace tribodamage::solver
