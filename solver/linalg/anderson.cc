#include "solver/linalg/anderson.h"

#include <Eigen/QR>

namespace tribodamage::solver {

Vector Anderson::next(const Vector& image, const Vector& residual) {
  const Eigen::Index earlier = images_.cols();
  Vector mixed = image;
  if (earlier > 0) {
    const Matrix changes = residuals_.colwise() - residual;
    const Vector weights = changes.colPivHouseholderQr().solve(-residual);
    mixed += images_ * weights - weights.sum() * image;
  }
  images_.conservativeResize(image.size(), earlier + 1);
  residuals_.conservativeResize(residual.size(), earlier + 1);
  images_.col(earlier) = image;
  residuals_.col(earlier) = residual;
  return mixed;
}

}  // namespace tribodamage::solver
