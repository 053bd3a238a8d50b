#pragma once

#include <array>
#include <vector>

#include "mesh/cells/mesh.h"
#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// Polynomial preserving recovery among triangles or tetrahedra. A cubic is fitted to the nodes of the cells
/// that surround an inner vertex. That vertex takes its gradient, and the middle of an edge the mean of its
/// ends' cubics. It adds the rows of such nodes that are not `done`, for each axis, and marks them.
template <int dim>
void add_patch_gradients(const mesh::Mesh<dim>& mesh, std::vector<bool>& done,
                         std::array<Triplets, dim>& triplets);

}  // namespace tribodamage::solver
