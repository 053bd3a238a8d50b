#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <vector>

#include <Eigen/Core>

namespace tribodamage::mesh {

/// Quadratic cells along one coordinate: 2n + 1 rising positions, the odd ones mid-cell.
using Line = std::vector<double>;

/// The wanted cell size at a position.
using CellSize = std::function<double(double)>;

/// Cells from the first to the last of `breaks`, with a cell edge at each of them,
/// spaced evenly in ∫ dx / size(x).
Line graded_line(const std::vector<double>& breaks, const CellSize& size);

/// From the least to the greatest of some positions.
using Range = std::array<double, 2>;
inline constexpr Range no_range{std::numeric_limits<double>::infinity(),
                                -std::numeric_limits<double>::infinity()};

inline void widen(Range& range, double position) {
  range = {std::min(range[0], position), std::max(range[1], position)};
}

/// A graded line with `cells` within each of the extents. Past `most` cells in all, the longer extents get
/// fewer.
Line line_within(const std::vector<double>& breaks, const std::vector<Range>& extents, double cells,
                 int most);

/// Cells `factor` times the finest that a position meets on `line`, when it is moved by each of the shifts.
Line swept_line(const Line& line, const std::vector<double>& shifts, double factor);

/// The length that each node stands for: the integral of its shape function.
Eigen::VectorXd node_lengths(const Line& line);

/// For a field that is linear between the nodes: the same lengths, and the two nodes about a position with
/// their weights. Beyond an end it has that end's value.
Eigen::VectorXd linear_lengths(const Line& line);
std::array<std::pair<int, double>, 2> linear_weights(const Line& line, double position);

int nearest_node(const Line& line, double position);

/// The three nodes from `first` on, and their shape values at a position.
struct LineStencil {
  int first = 0;
  Eigen::Vector3d weights = Eigen::Vector3d::Zero();

  [[nodiscard]] double of(const Eigen::Ref<const Eigen::VectorXd>& values) const {
    return values.segment<3>(first).dot(weights);
  }
};

/// The weights are zero beyond the ends.
LineStencil stencil_at(const Line& line, double position);

}  // namespace tribodamage::mesh
