#pragma once

#include <vector>

#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// Gives each material its own nodes, so that a field may jump between them.
/// The new nodes come last, by material and then in the order of their originals, which are returned.
template <int dim>
std::vector<int> split_materials(Mesh<dim>& mesh, const std::vector<int>& cell_materials);

/// Numbers the nodes that cells use anew, in their order, and drops the others.
template <int dim>
void remove_unused_nodes(Mesh<dim>& mesh);

/// The cells at x > 0 of a mesh of quadrilaterals.
Mesh<2> right_half(const Mesh<2>& whole);

/// Marks the mesh as a body of revolution about x = 0, and its facets on that axis as Face::mirror.
void make_axisymmetric(Mesh<2>& mesh);

}  // namespace tribodamage::mesh
