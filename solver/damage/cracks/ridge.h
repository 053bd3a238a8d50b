#pragma once

#include <functional>
#include <vector>

#include "mesh/cells/locator.h"
#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// A nodal field to trace ridges on.
template <int dim>
struct Landscape {
  const mesh::Mesh<dim>& mesh;
  const mesh::Locator<dim>& locator;
  const Vector& height;
  std::function<double(const mesh::Location<dim>&)> depth;  ///< exactly zero on the working surface
  /// Two unit vectors that span the plane of the ridge.
  Eigen::Matrix<double, dim, 2> plane = Eigen::Matrix<double, dim, 2>::Identity();
};

template <int dim>
struct Ridge {
  std::vector<mesh::Point<dim>> points;
  bool reaches_surface = false;

  [[nodiscard]] double length() const {
    double total = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
      total += (points[i] - points[i - 1]).norm();
    }
    return total;
  }
};

/// The path both ways from a peak along which the height falls most slowly: on circles of growing radius
/// about the peak, it follows the highest point. It ends where it would leave the mesh, or has fallen
/// by `drop`. Where no direction is better than another, it runs away from the surface.
template <int dim>
Ridge<dim> trace_ridge(const Landscape<dim>& landscape, const mesh::Location<dim>& peak, double drop);

}  // namespace tribodamage::solver
