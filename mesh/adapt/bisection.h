#pragma once

#include <cstddef>
#include <vector>

#include "mesh/adapt/size_field.h"
#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// An edge of a reference cell, by its vertices and the node between them.
struct CellEdge {
  int from = 0;
  int to = 0;
  int middle = 0;
};

template <int dim>
const std::vector<CellEdge>& edges_of(CellKind kind);

/// Whether two edges of one cell must be cut together: the opposite ones of a quadrilateral face.
template <int dim>
bool are_parallel(CellKind kind, const CellEdge& first, const CellEdge& second);

/// Cells that fill a coarser mesh, without a boundary.
template <int dim>
struct Subdivision {
  Mesh<dim> mesh;
  std::vector<int> parents;
  std::vector<std::array<Point<dim>, 1U << dim>> corners;  ///< of each cell, in its parent's reference cell
};

/// Halves edges, the longest first, until they are as short as `sizes` over `refinement`. Every cell about an
/// edge is cut with it, so no node hangs. A quadrilateral or a hexahedron is cut right across, and that cut
/// runs on through its neighbours. Where this would add too many cells, or there are wedges, all cells are
/// first cut into simplices.
template <int dim>
Subdivision<dim> bisected(const Mesh<dim>& mesh, const SizeField& sizes, double refinement);

}  // namespace tribodamage::mesh
