#pragma once

#include "mesh/generators/builtin_body.h"

namespace tribodamage::mesh {

/// A block, a half cylinder or a half sphere in 3D. It is an octree in a box that is mapped to the body, so
/// it is fine only where `sizes` ask for it. Nodes that hang on a larger cell are constrained.
Mesh<3> make_solid(const Shape& shape, const SolidSizes& sizes);

/// The product of three lines, with x running fastest and z = −depth.
Mesh<3> make_box(const Line& along, const Line& across, const Line& depths);

}  // namespace tribodamage::mesh
