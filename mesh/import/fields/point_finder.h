#pragma once

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "mesh/import/imported.h"

namespace tribodamage::mesh {

/// Finds a mesh's nodes by their places, to within the rounding of single precision.
class PointFinder {
 public:
  explicit PointFinder(const ImportedMesh& mesh);

  /// The same one of all the nodes that lie there.
  [[nodiscard]] std::optional<int> node_at(const std::array<double, 3>& point) const;

 private:
  std::vector<std::array<double, 3>> nodes_;
  double tolerance_;
  std::vector<std::pair<double, int>> by_height_;  ///< along a direction that no grid follows
};

}  // namespace tribodamage::mesh
