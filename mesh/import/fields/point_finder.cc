#include "mesh/import/fields/point_finder.h"

#include <algorithm>
#include <cmath>

#include "mesh/import/cell_shape.h"
#include "mesh/import/mesh_builder.h"

namespace tribodamage::mesh {
namespace {

double skew_height(const std::array<double, 3>& point) {
  return (0.7548776662 * point[0]) + (0.5698402910 * point[1]) + (0.3247179572 * point[2]);
}

double distance_between(const std::array<double, 3>& a, const std::array<double, 3>& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/// A few roundings of the greatest coordinate, but far less than the shortest edge.
double coincidence_tolerance(const ImportedMesh& mesh) {
  const auto [low, high] = extent_of(mesh);
  double tolerance = 1e-6 * std::max(distance_between(low, {}), distance_between(high, {}));
  for (const ImportedCell& cell : mesh.cells) {
    for (const auto [from, to] : shape_of(cell.type).edges) {
      if (const double length = distance_between(mesh.nodes[cell.nodes[from]], mesh.nodes[cell.nodes[to]]);
          length > 0) {
        tolerance = std::min(tolerance, 0.01 * length);
      }
    }
  }
  return tolerance;
}

}  // namespace

PointFinder::PointFinder(const ImportedMesh& mesh)
    : nodes_(mesh.nodes), tolerance_(coincidence_tolerance(mesh)) {
  by_height_.reserve(nodes_.size());
  for (const auto& node : nodes_) {
    by_height_.emplace_back(skew_height(node), static_cast<int>(by_height_.size()));
  }
  std::ranges::sort(by_height_);
}

std::optional<int> PointFinder::node_at(const std::array<double, 3>& point) const {
  const double height = skew_height(point);
  for (auto entry = std::ranges::lower_bound(by_height_, std::pair(height - tolerance_, 0));
       entry != by_height_.end() && entry->first <= height + tolerance_; ++entry) {
    if (distance_between(nodes_[entry->second], point) <= tolerance_) {
      return entry->second;
    }
  }
  return std::nullopt;
}

}  // namespace tribodamage::mesh
