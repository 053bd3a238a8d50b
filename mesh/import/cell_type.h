#pragma once

#include <cstdint>

namespace tribodamage::mesh {

/// A cell's nodes are in the order of VTK's cell of that kind, corners first.
enum class CellType : std::uint8_t {
  triangle3,
  triangle6,
  quadrilateral4,
  quadrilateral8,
  quadrilateral9,
  tetrahedron4,
  tetrahedron10,
  hexahedron8,
  hexahedron20,
  hexahedron27,
  wedge6,
  wedge15,
  wedge18,
};

}  // namespace tribodamage::mesh
