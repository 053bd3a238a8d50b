#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "mesh/import/cell_type.h"

namespace tribodamage::mesh {

/// How the nodes of a kind of cell are laid out.
struct CellShape {
  std::string_view name;  ///< "tetrahedron10"
  int dimension = 0;
  int corners = 0;
  int nodes = 0;
  std::vector<std::array<int, 2>> edges;  ///< at second order, node `corners + i` lies on edge i
  std::vector<std::vector<int>> facets;   ///< their corners, in the order of Abaqus's faces S1, S2, …
};

const CellShape& shape_of(CellType type);

}  // namespace tribodamage::mesh
