#pragma once

#include <array>
#include <vector>

#include "mesh/import/facet_table.h"

namespace tribodamage::mesh {

/// Facets that meet at a greater angle, in radians, have a real edge between them. It is 40°.
inline constexpr double sharp_angle = 0.7;

/// A facet of a mesh's boundary, taken as flat between its corners.
struct OuterFacet {
  int cell = 0;
  FacetNodes name;           ///< as a surface lists it
  std::vector<int> corners;  ///< in their order round it
  std::vector<int> middles;  ///< the nodes on its edges, at second order
  std::array<double, 3> centre{};
  std::array<double, 3> normal{};  ///< outward, and of unit length
  double size = 0;                 ///< its longest edge
};

std::vector<OuterFacet> outer_facets(const ImportedMesh& mesh, const FacetTable& table);

}  // namespace tribodamage::mesh
