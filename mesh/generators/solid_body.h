#pragma once

#include <vector>

#include "mesh/generators/coarse_mesh.h"
#include "mesh/shapes/layout.h"

namespace tribodamage::mesh {

/// A block, a half cylinder or a half sphere in 3D: a box of hexahedra in a chart, to be refined where
/// `sizes` ask for it. Refinement is isotropic, so stretched cells and the coatings above the `interfaces`
/// are in the coarse cells.
CoarseMesh<3> make_solid(const Shape& shape, const SolidSizes& sizes,
                         const std::vector<double>& interfaces = {});

/// The product of three lines, with x running fastest and z = −depth.
Mesh<3> make_box(const Line& along, const Line& across, const Line& depths);

}  // namespace tribodamage::mesh
