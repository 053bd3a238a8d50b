#pragma once

#include <vector>

#include <Eigen/Core>

#include "mesh/shapes/parabola.h"

namespace tribodamage::mesh {

/// A smooth surface through some points, as a height over its tangent plane: w = P(u, v) + c w². With 2c the
/// greatest curvature, a polynomial of degree two makes planes, circles, spheres and cylinders exact.
template <int dim>
class SurfaceFit {
 public:
  /// By least squares, in which the points nearer to `origin` count for more. Terms that the points cannot
  /// tell apart are left out, the highest first.
  SurfaceFit(const std::vector<Point<dim>>& points, const Point<dim>& origin, const Point<dim>& normal,
             int degree);

  /// The greatest miss, over the greatest height. It is 1 if there is no point to spare.
  [[nodiscard]] double misfit() const { return misfit_; }

  /// The way from a point near it onto the surface.
  [[nodiscard]] Point<dim> step_from(const Point<dim>& point) const;

 private:
  void fit(const std::vector<Point<dim>>& points);
  [[nodiscard]] Point<dim> local(const Point<dim>& point) const {
    return frame_ * (point - origin_) / scale_;
  }
  [[nodiscard]] Eigen::VectorXd terms(const Point<dim>& place) const;

  Point<dim> origin_;
  int degree_;
  double scale_ = 0;
  Eigen::Matrix<double, dim, dim> frame_;  ///< a row an axis, and the normal last
  Eigen::VectorXd coefficients_;
  double closure_ = 0;  ///< c
  double misfit_ = 1;
};

}  // namespace tribodamage::mesh
