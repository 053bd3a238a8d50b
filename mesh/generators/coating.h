#pragma once

#include <functional>

#include "mesh/shapes/line.h"
#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// Gives each cell the material of its centre's depth: 0 above the first interface, and so on.
template <int dim>
void lay_materials(Mesh<dim>& mesh, const std::vector<double>& interfaces,
                   const std::function<double(const Point<dim>&)>& depth_of);

/// Shrinks a solid, and fills its shape again with a prism of cells on each facet of its near face. So even a
/// coating far thinner than the coarse cells has cells of its own. `depths` has a cell edge at each
/// interface.
void add_coatings(Mesh<3>& mesh, const Shape& shape, const Line& depths,
                  const std::vector<double>& interfaces);

}  // namespace tribodamage::mesh
