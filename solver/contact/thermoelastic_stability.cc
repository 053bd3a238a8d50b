#include "solver/contact/thermoelastic_stability.h"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace tribodamage::solver {

bool is_thermoelastically_stable(const Matrix& compliance, const Matrix& gap_per_pressure, const Vector& areas,
                                 const Vector& friction, const std::vector<int>& closed) {
  if (closed.empty()) {
    return true;
  }
  const Eigen::Index m = areas.size();
  const Matrix sliding = compliance.bottomRightCorner(m, m) + compliance.bottomLeftCorner(m, m) * friction.asDiagonal();
  const Eigen::PartialPivLU<Matrix> elastic(sliding(closed, closed));
  Matrix loop = -elastic.solve(Matrix(gap_per_pressure(closed, closed)));
  // The approach adjusts, and takes away any change of the total load.
  const Vector per_approach = elastic.solve(Vector::Ones(std::ssize(closed)));
  const Vector closed_areas = areas(closed);
  loop -= per_approach * (closed_areas.transpose() * loop).eval() / closed_areas.dot(per_approach);

  // A power of the loop that shrinks every shift settles it, for far less than the eigenvalues cost.
  Matrix power = loop;
  for (int squarings = 0; squarings < 5 && power.allFinite(); ++squarings) {
    if (power.norm() < 1) {
      return true;
    }
    power = power * power;
  }
  return loop.eigenvalues().real().maxCoeff() < 1;
}

}  // namespace tribodamage::solver
