#pragma once

#include "mesh/cells/mesh.h"
#include "mesh/shapes/layout.h"

namespace tribodamage::mesh {

Mesh<2> make_mesh(const Shape& shape, const Layout& layout);

}  // namespace tribodamage::mesh
