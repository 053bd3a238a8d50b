#pragma once

#include <array>
#include <vector>

#include "mesh/cells/mesh.h"
#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// For each direction, the matrix that takes a nodal field to its derivative at the nodes.
///
/// A cell's own derivative errs one way at its vertices and the other way between them, and that ripple
/// would pin peaks and ridges to the mesh. The nodal values are better than that, so they are
/// differentiated along the mesh lines, through five nodes. Where no such lines run on smoothly, a node takes
/// the cubic of a patch of simplices, or else the mean of its cells. Linear fields come out exact on any
/// mesh. Only the `wanted` nodes' rows are filled.
template <int dim>
std::array<SparseRows, dim> nodal_gradient(const mesh::Mesh<dim>& mesh, const std::vector<int>& wanted);

}  // namespace tribodamage::solver
