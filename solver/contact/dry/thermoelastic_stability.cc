#include "solver/contact/dry/thermoelastic_stability.h"

#include <cmath>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace tribodamage::solver {

double thermoelastic_gain(const Matrix& compliance, const Matrix& gap_per_pressure, const Vector& areas,
                          const Vector& friction, const std::vector<int>& closed) {
  if (closed.empty()) {
    return 0;
  }
  const Eigen::Index m = areas.size();
  const Matrix sliding =
      compliance.bottomRightCorner(m, m) + compliance.bottomLeftCorner(m, m) * friction.asDiagonal();
  const Eigen::PartialPivLU<Matrix> elastic(sliding(closed, closed));
  Matrix loop = -elastic.solve(Matrix(gap_per_pressure(closed, closed)));
  // The approach adjusts, and takes away any change of the total load.
  const Vector per_approach = elastic.solve(Vector::Ones(std::ssize(closed)));
  const Vector closed_areas = areas(closed);
  loop -= per_approach * (closed_areas.transpose() * loop).eval() / closed_areas.dot(per_approach);

  // The norm of a power bounds the eigenvalues, for far less than they cost.
  Matrix power = loop;
  for (int squarings = 0; squarings < 4; ++squarings) {
    if (const double bound = std::pow(power.norm(), std::exp2(-squarings)); bound < 0.5) {
      return bound;
    }
    power = power * power;
  }
  return loop.eigenvalues().real().maxCoeff();
}

}  // namespace tribodamage::solver
