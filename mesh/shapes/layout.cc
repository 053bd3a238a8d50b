#include "mesh/shapes/layout.h"

namespace tribodamage::mesh {

double polar_depth(const Shape& cylinder) {
  return 0.45 * cylinder.radius;
}

int row_count(const Shape& shape, const Layout& layout) {
  return shape.kind == ShapeKind::block ? static_cast<int>(layout.depths.size())
                                        : nearest_node(layout.depths, polar_depth(shape)) + 1;
}

}  // namespace tribodamage::mesh
