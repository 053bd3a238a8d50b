#include "mesh/import/cell_shape.h"

#include <map>

namespace tribodamage::mesh {
namespace {

std::map<CellType, CellShape> all_shapes() {
  // clang-format off
  const CellShape triangle{.dimension = 2, .corners = 3,
      .edges = {{0, 1}, {1, 2}, {2, 0}},
      .facets = {{0, 1}, {1, 2}, {2, 0}}};
  const CellShape quadrilateral{.dimension = 2, .corners = 4,
      .edges = {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
      .facets = {{0, 1}, {1, 2}, {2, 3}, {3, 0}}};
  const CellShape tetrahedron{.dimension = 3, .corners = 4,
      .edges = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
      .facets = {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}}};
  const CellShape hexahedron{.dimension = 3, .corners = 8,
      .edges = {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}},
      .facets = {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}}};
  const CellShape wedge{.dimension = 3, .corners = 6,
      .edges = {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
      .facets = {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}};
  // clang-format on
  std::map<CellType, CellShape> shapes;
  const auto add = [&](CellType type, std::string_view name, const CellShape& family, int nodes) {
    CellShape& shape = shapes[type] = family;
    shape.name = name;
    shape.nodes = nodes;
  };
  add(CellType::triangle3, "triangle3", triangle, 3);
  add(CellType::triangle6, "triangle6", triangle, 6);
  add(CellType::quadrilateral4, "quadrilateral4", quadrilateral, 4);
  add(CellType::quadrilateral8, "quadrilateral8", quadrilateral, 8);
  add(CellType::quadrilateral9, "quadrilateral9", quadrilateral, 9);
  add(CellType::tetrahedron4, "tetrahedron4", tetrahedron, 4);
  add(CellType::tetrahedron10, "tetrahedron10", tetrahedron, 10);
  add(CellType::hexahedron8, "hexahedron8", hexahedron, 8);
  add(CellType::hexahedron20, "hexahedron20", hexahedron, 20);
  add(CellType::hexahedron27, "hexahedron27", hexahedron, 27);
  add(CellType::wedge6, "wedge6", wedge, 6);
  add(CellType::wedge15, "wedge15", wedge, 15);
  add(CellType::wedge18, "wedge18", wedge, 18);
  return shapes;
}

}  // namespace

const CellShape& shape_of(CellType type) {
  static const auto shapes = all_shapes();
  return shapes.at(type);
}

}  // namespace tribodamage::mesh
