#pragma once

#include <array>
#include <vector>

#include <Eigen/Core>

namespace tribodamage::mesh {

/// A ball within which cells must be small. Beyond it they may grow with the distance.
struct FineSpot {
  std::array<double, 3> centre{};
  double radius = 0;
  double size = 0;  ///< of a cell's longest edge
  /// The user's own cells there are halved even if they are small enough, so that two resolutions differ.
  bool is_hot = false;

  /// At a distance from its centre. A hot one reaches two cells.
  [[nodiscard]] double size_at(double distance) const;
};

/// The cell sizes that an imported mesh is refined to. Lengths along `direction` count for less, by the
/// `elongation`, as along a line contact.
struct SizeField {
  std::vector<FineSpot> spots;
  std::array<double, 3> direction{};
  double elongation = 1;
};

/// Takes a vector to the one whose length counts.
Eigen::Matrix3d metric_of(const SizeField& field);

double size_at(const SizeField& field, const std::array<double, 3>& point);

}  // namespace tribodamage::mesh
