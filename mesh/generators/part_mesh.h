#pragma once

#include "mesh/cells/mesh.h"
#include "mesh/shapes/part.h"

namespace tribodamage::mesh {

/// A part as quadratic cells. Triangles, tetrahedra and wedges are cells with collapsed edges, whose spare
/// nodes are constrained so that they have their own quadratic shape functions. Curved cells stay curved.
template <int dim>
struct PartMesh {
  Mesh<dim> mesh;
  std::vector<Weights> from_file;  ///< for each node, how the file's own cells interpolate it
};

/// Of first order, only the corners are free.
enum class CellOrder : std::uint8_t {
  quadratic,
  linear,
  linear_but_curved  ///< for a contact, whose gap would be lost between flat facets
};

/// Throws BadInput, with no key, for an inverted cell or a face
/// that is not on the boundary.
template <int dim>
PartMesh<dim> mesh_of_part(const Part& part, CellOrder order);

}  // namespace tribodamage::mesh
