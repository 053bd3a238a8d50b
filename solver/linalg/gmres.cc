#include "solver/linalg/gmres.h"

#include <cmath>
#include <limits>
#include <utility>

#include <Eigen/Jacobi>

namespace tribodamage::solver {

KrylovSpace::KrylovSpace(LinearMap map, const Vector& start, int most_steps)
    : map_(std::move(map)),
      basis_{start.normalized()},
      projected_(Matrix::Zero(most_steps + 1, most_steps)) {}

void KrylovSpace::extend() {
  const int step = steps();
  Vector next = map_(basis_.back());
  for (int k = 0; k <= step; ++k) {
    projected_(k, step) = basis_[k].dot(next);
    next -= projected_(k, step) * basis_[k];
  }
  projected_(step + 1, step) = next.norm();
  basis_.push_back(next.normalized());
}

Vector KrylovSpace::combined(const Vector& weights) const {
  Vector sum = Vector::Zero(basis_.front().size());
  for (int k = 0; k < weights.size(); ++k) {
    sum += weights[k] * basis_[k];
  }
  return sum;
}

Vector solve_by_gmres(const LinearMap& map, const Vector& right, double tolerance, int most_steps) {
  KrylovSpace space(map, right, most_steps);
  Matrix triangle(most_steps + 1, most_steps);
  Vector turned = right.norm() * Vector::Unit(most_steps + 1, 0);
  std::vector<Eigen::JacobiRotation<double>> rotations;
  for (int step = 0; step < most_steps && std::abs(turned[step]) > tolerance; ++step) {
    space.extend();
    auto column = triangle.col(step).head(step + 2);
    column = space.projected().col(step);
    for (int k = 0; k <= step; ++k) {
      if (k == step) {
        rotations.emplace_back().makeGivens(column[k], column[k + 1]);
      }
      column.applyOnTheLeft(k, k + 1, rotations[k].adjoint());
    }
    turned.applyOnTheLeft(step, step + 1, rotations.back().adjoint());
  }
  const int steps = space.steps();
  if (!(std::abs(turned[steps]) <= tolerance)) {
    return Vector::Constant(right.size(), std::numeric_limits<double>::quiet_NaN());
  }
  return space.combined(
      triangle.topLeftCorner(steps, steps).triangularView<Eigen::Upper>().solve(turned.head(steps)));
}

}  // namespace tribodamage::solver
