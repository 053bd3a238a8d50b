#include "mesh/adapt/surface_fit.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Geometry>

namespace tribodamage::mesh {
namespace {

template <int dim>
Eigen::Matrix<double, dim, dim> frame_about(const Point<dim>& normal) {
  Eigen::Matrix<double, dim, dim> frame;
  frame.row(0) = normal.unitOrthogonal();
  if constexpr (dim == 3) {
    frame.row(1) = normal.cross(normal.unitOrthogonal());
  }
  frame.row(dim - 1) = normal;
  return frame;
}

/// Least squares by Gram and Schmidt's method, in the order of the columns. One that those before it nearly
/// span gets a zero.
Eigen::VectorXd ordered_least_squares(Eigen::MatrixXd columns, const Eigen::VectorXd& values) {
  constexpr double least_novelty = 0.03;
  const Eigen::Index count = columns.cols();
  Eigen::MatrixXd upper = Eigen::MatrixXd::Identity(count, count);
  for (Eigen::Index j = 0; j < count; ++j) {
    const double before = columns.col(j).norm();
    for (Eigen::Index i = 0; i < j; ++i) {
      upper(i, j) = columns.col(i).dot(columns.col(j));
      columns.col(j) -= upper(i, j) * columns.col(i);
    }
    const double after = columns.col(j).norm();
    upper(j, j) = after > least_novelty * before + 1e-9 ? after : 1;
    columns.col(j) *= after > least_novelty * before + 1e-9 ? 1 / after : 0;
  }
  return upper.triangularView<Eigen::Upper>().solve(columns.transpose() * values);
}

}  // namespace

template <int dim>
SurfaceFit<dim>::SurfaceFit(const std::vector<Point<dim>>& points, const Point<dim>& origin,
                            const Point<dim>& normal, int degree)
    : origin_(origin), degree_(degree), frame_(frame_about<dim>(normal)) {
  for (const Point<dim>& point : points) {
    scale_ = std::max(scale_, (point - origin).norm());
  }
  fit(points);
  // The frame turns to the fitted normal, and c follows the fitted curvature.
  for (int pass = 0; pass < 60; ++pass) {
    const Point<dim - 1> slope = coefficients_.segment<dim - 1>(1);
    double bend = coefficients_[dim];
    if constexpr (dim == 3) {
      const double mean = (coefficients_[3] + coefficients_[5]) / 2;
      bend =
          mean + std::copysign(std::hypot(coefficients_[3] - coefficients_[5], coefficients_[4]) / 2, mean);
    }
    if (slope.norm() + std::abs(bend - closure_) < 1e-7 || slope.norm() > 1) {
      break;
    }
    closure_ = std::clamp(bend, -1.0, 1.0);
    frame_ = frame_about<dim>(
        (frame_.row(dim - 1) - slope.transpose() * frame_.template topRows<dim - 1>()).normalized());
    fit(points);
  }
}

template <int dim>
Eigen::VectorXd SurfaceFit<dim>::terms(const Point<dim>& place) const {
  Eigen::VectorXd values(dim == 2 ? degree_ + 1 : (degree_ + 1) * (degree_ + 2) / 2);
  values[0] = 1;
  for (int degree = 1, next = 1; degree <= degree_; ++degree) {
    const int before = dim == 2 ? 1 : degree;
    values.segment(next, before) = place[0] * values.segment(next - before, before);
    if constexpr (dim == 3) {
      values[next + before] = place[1] * values[next - 1];
    }
    next += before + dim - 2;
  }
  return values;
}

template <int dim>
void SurfaceFit<dim>::fit(const std::vector<Point<dim>>& points) {
  const auto count = std::ssize(points);
  Eigen::MatrixXd columns(count, terms(Point<dim>::Zero()).size());
  Eigen::VectorXd heights(count);
  Eigen::VectorXd weights(count);
  for (Eigen::Index row = 0; row < count; ++row) {
    const Point<dim> place = local(points[row]);
    columns.row(row) = terms(place);
    heights[row] = place[dim - 1];
    weights[row] = 1 / (1 + 8 * place.squaredNorm());
  }
  const Eigen::VectorXd values = heights - closure_ * heights.cwiseAbs2();
  coefficients_ = ordered_least_squares(weights.asDiagonal() * columns, weights.cwiseProduct(values));
  const bool has_spare_point = count > (coefficients_.array() != 0).count() && count > dim + 1;
  misfit_ = has_spare_point ? (columns * coefficients_ - values).cwiseAbs().maxCoeff() /
                                  (heights.maxCoeff() - heights.minCoeff() + 1e-12)
                            : 1;
}

template <int dim>
Point<dim> SurfaceFit<dim>::step_from(const Point<dim>& point) const {
  const Point<dim> place = local(point);
  const double polynomial = coefficients_.dot(terms(place));
  const double height = 2 * polynomial / (1 + std::sqrt(std::max(0.0, 1 - 4 * closure_ * polynomial)));
  return scale_ * (height - place[dim - 1]) * frame_.row(dim - 1);
}

template class SurfaceFit<2>;
template class SurfaceFit<3>;

}  // namespace tribodamage::mesh
