#include "mesh/import/gmsh_elements.h"

#include <array>
#include <map>

#include <fmt/core.h>

namespace tribodamage::mesh {
namespace {

// Gmsh sorts edges and faces by their lowest corners, where VTK goes round the cell.
constexpr std::array tetrahedron_order{0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
constexpr std::array hexahedron_order{0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                                      19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26};
constexpr std::array wedge_order{0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16};

}  // namespace

ElementKind gmsh_kind(std::int64_t type, const Scanner& scanner) {
  static const std::map<std::int64_t, ElementKind> kinds{
      {15, {.dimension = 0, .nodes = 1}},
      {1, {.dimension = 1, .nodes = 2}},
      {8, {.dimension = 1, .nodes = 3}},
      {2, ElementKind::of(CellType::triangle3)},
      {9, ElementKind::of(CellType::triangle6)},
      {3, ElementKind::of(CellType::quadrilateral4)},
      {16, ElementKind::of(CellType::quadrilateral8)},
      {10, ElementKind::of(CellType::quadrilateral9)},
      {4, ElementKind::of(CellType::tetrahedron4)},
      {11, ElementKind::of(CellType::tetrahedron10, tetrahedron_order)},
      {5, ElementKind::of(CellType::hexahedron8)},
      {17, ElementKind::of(CellType::hexahedron20, std::span(hexahedron_order).first(20))},
      {12, ElementKind::of(CellType::hexahedron27, hexahedron_order)},
      {6, ElementKind::of(CellType::wedge6)},
      {18, ElementKind::of(CellType::wedge15, std::span(wedge_order).first(15))},
      {13, ElementKind::of(CellType::wedge18, wedge_order)}};
  const auto found = kinds.find(type);
  if (found == kinds.end()) {
    const bool is_pyramid = type == 7 || type == 14 || type == 19;
    scanner.refuse(
        fmt::format("element type {}: {}", type,
                    unsupported_cells(is_pyramid ? "pyramids" : "third and higher orders, and polygons,")));
  }
  return found->second;
}

}  // namespace tribodamage::mesh
