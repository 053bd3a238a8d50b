#pragma once

#include "mesh/generators/coarse_mesh.h"
#include "mesh/shapes/imported_body.h"

namespace tribodamage::mesh {

/// Of first order, only the corners are free.
enum class CellOrder : std::uint8_t {
  quadratic,
  linear,
  linear_but_curved  ///< for a contact, whose gap would be lost between flat facets
};

/// The full quadratic cells of the same kinds. Curved cells stay curved. Throws BadInput, with no key, for an
/// inverted cell or a face that is not on the boundary.
template <int dim>
CoarseMesh<dim> mesh_of_imported(const ImportedBody& part, CellOrder order);

}  // namespace tribodamage::mesh
