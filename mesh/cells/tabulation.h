#pragma once

#include "mesh/cells/reference_element.h"

namespace tribodamage::mesh {

/// From deal.II's element.
template <int dim>
ReferenceElement<dim> tabulate_element(CellKind kind);

}  // namespace tribodamage::mesh
