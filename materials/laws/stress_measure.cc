#include "materials/laws/stress_measure.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Eigenvalues>

namespace tribodamage::materials {

double von_mises(const Stress& stress) {
  const auto [xx, yy, zz, xy, yz, xz] = stress;
  const double normal = (xx - yy) * (xx - yy) + (yy - zz) * (yy - zz) + (zz - xx) * (zz - xx);
  return std::sqrt(normal / 2 + 3 * (xy * xy + yz * yz + xz * xz));
}

std::array<double, 3> principal_stresses(const Stress& stress) {
  const auto [xx, yy, zz, xy, yz, xz] = stress;
  if (yz == 0 && xz == 0) {
    // Mohr's circle in the plane; zz is the third.
    const double centre = (xx + yy) / 2;
    const double radius = std::sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);
    const double high = centre + radius;
    const double low = centre - radius;
    return {std::max(high, zz), std::max(low, std::min(high, zz)), std::min(low, zz)};
  }
  // Iterated, since the cubic's closed form loses half its digits where two values are close.
  const Eigen::Matrix3d tensor{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}};
  const Eigen::Vector3d rising =
      Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(tensor, Eigen::EigenvaluesOnly).eigenvalues();
  return {rising[2], rising[1], rising[0]};
}

double equivalent_stress(StressMeasure measure, const Stress& stress) {
  if (measure == StressMeasure::von_mises) {
    return von_mises(stress);
  }
  const std::array<double, 3> principal = principal_stresses(stress);
  return measure == StressMeasure::max_shear ? principal[0] - principal[2] : std::max(principal[0], 0.0);
}

}  // namespace tribodamage::materials
