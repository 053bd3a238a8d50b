#pragma once

#include <functional>
#include <vector>

#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// Of each cell, by its centre's depth: 0 above the first interface, and so on. Empty without interfaces.
template <int dim>
std::vector<int> materials_by_depth(const Mesh<dim>& mesh, const std::vector<double>& interfaces,
                                    const std::function<double(const Point<dim>&)>& depth_of);

/// Gives the cells those materials, and each material its own nodes.
template <int dim>
void lay_materials(Mesh<dim>& mesh, const std::vector<double>& interfaces,
                   const std::function<double(const Point<dim>&)>& depth_of);

/// Stacks layers of hexahedra on one face, which moves to the top of the stack. `raised(point, height)`
/// places the nodes, with the height counted in layers. The new cells come last, a stack after another, each
/// from the top down.
void add_layers(Mesh<3>& mesh, Face face, int layers,
                const std::function<Point<3>(const Point<3>&, double)>& raised);

}  // namespace tribodamage::mesh
