#pragma once

#include <functional>
#include <vector>

#include "mesh/locator.h"
#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// A nodal field to trace ridges on.
struct Landscape {
  const mesh::Mesh<2>& mesh;
  const mesh::Locator<2>& locator;
  const Vector& height;
  std::function<double(const mesh::Location<2>&)> depth;  ///< exactly zero on the working surface
};

struct Ridge {
  std::vector<mesh::Point<2>> points;
  bool reaches_surface = false;

  [[nodiscard]] double length() const;
};

/// The path both ways from a peak along which the height falls most slowly: on circles of growing radius
/// about the peak, it follows the highest point. It ends where it would leave the mesh, or has fallen
/// by `drop`. Where no direction is better than another, it runs away from the surface.
Ridge trace_ridge(const Landscape& landscape, const mesh::Location<2>& peak, double drop);

}  // namespace tribodamage::solver
