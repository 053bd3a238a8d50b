#pragma once

#include "mesh/mesh.h"
#include "mesh/part.h"

namespace tribodamage::mesh {

/// A part as quadratic cells. Triangles, tetrahedra and wedges are cells with collapsed edges, whose spare
/// nodes are constrained so that they have their own quadratic shape functions. Curved cells stay curved.
template <int dim>
struct PartMesh {
  Mesh<dim> mesh;
  std::vector<Weights> from_file;  ///< for each node, how the file's own cells interpolate it
};

/// With `is_linear` only the corners are free. Throws BadInput, with no key, for an inverted cell or a face
/// that is not on the boundary.
template <int dim>
PartMesh<dim> mesh_of_part(const Part& part, bool is_linear);

}  // namespace tribodamage::mesh
