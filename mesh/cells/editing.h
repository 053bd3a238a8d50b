#pragma once

#include <vector>

#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// Side 2d is the cell's face at ξ_d = 0, and side 2d + 1 that at ξ_d = 1.
template <int dim>
std::array<int, nodes_per_cell<dim - 1>> facet_nodes(const typename Mesh<dim>::Cell& cell, int side) {
  std::array<int, nodes_per_cell<dim - 1>> nodes{};
  for (int k = 0, node = 0; node < nodes_per_cell<dim>; ++node) {
    if (tensor_index(node, side / 2) == 2 * (side % 2)) {
      nodes[k++] = cell[node];
    }
  }
  return nodes;
}

/// Gives each material its own nodes, tied to the others', so that a field may jump between them.
/// The new nodes come last, by material and then in the order of their originals, which are returned.
template <int dim>
std::vector<int> split_materials(Mesh<dim>& mesh, const std::vector<int>& cell_materials);

/// The cells at x > 0 of a mesh without constraints.
Mesh<2> right_half(const Mesh<2>& whole);

/// Marks the mesh as a body of revolution about x = 0, and its facets on that axis as Face::mirror.
void make_axisymmetric(Mesh<2>& mesh);

}  // namespace tribodamage::mesh
