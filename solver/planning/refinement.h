#pragma once

#include <array>
#include <limits>
#include <vector>

#include "mesh/adapt/size_field.h"

namespace tribodamage::solver {

/// What the solves so far have shown of where imported meshes must be fine.
struct Refinement {
  mesh::SizeField contact;                         ///< with the upper body lowered
  double drop = 0;                                 ///< by which it is
  std::array<std::vector<mesh::FineSpot>, 2> hot;  ///< of the upper and the lower body
  double level = 1;                                ///< divides every cell size, to meet mesh.tolerance
  double most_gap = std::numeric_limits<double>::infinity();  ///< of the facets that may touch
  int passes = 0;                                             ///< that have changed it
};

}  // namespace tribodamage::solver
