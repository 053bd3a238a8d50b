#pragma once

#include <array>

#include "solver/damage/cracks/ridge.h"

namespace tribodamage::solver {

using Triangle = std::array<mesh::Point<3>, 3>;

struct RidgeSurface {
  std::vector<Triangle> triangles;
  double length = 0;  ///< of the longest ridge through the peak
  bool reaches_surface = false;
};

/// The surface about a peak along which the height falls most slowly. It is spanned by ridges, traced in a
/// fan of planes about the direction in which the height falls fastest.
RidgeSurface trace_ridge_surface(Landscape<3> landscape, const mesh::Location<3>& peak, double drop);

/// Joins two paths of equally many points.
void add_strip(const std::vector<mesh::Point<3>>& first, const std::vector<mesh::Point<3>>& second,
               std::vector<Triangle>& triangles);

}  // namespace tribodamage::solver
