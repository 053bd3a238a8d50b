#include "mesh/adapt/size_field.h"

#include <algorithm>
#include <limits>

namespace tribodamage::mesh {

double FineSpot::size_at(double distance) const {
  // No point of a cell is farther from all its edges than 0.36 of the longest, so even cells of twice this
  // size are cut for a spot within them.
  constexpr double growth = 1.15;
  return size + growth * std::max(0.0, distance - (is_hot ? 2 * size : radius));
}

Eigen::Matrix3d metric_of(const SizeField& field) {
  const Eigen::Vector3d along(field.direction.data());
  return Eigen::Matrix3d::Identity() - (1 - 1 / field.elongation) * along * along.transpose();
}

double size_at(const SizeField& field, const std::array<double, 3>& point) {
  const Eigen::Matrix3d metric = metric_of(field);
  double least = std::numeric_limits<double>::infinity();
  for (const FineSpot& spot : field.spots) {
    least = std::min(
        least, spot.size_at(
                   (metric * (Eigen::Vector3d(point.data()) - Eigen::Vector3d(spot.centre.data()))).norm()));
  }
  return least;
}

}  // namespace tribodamage::mesh
