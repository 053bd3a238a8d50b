#pragma once

#include <functional>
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

/// The length that each node stands for: the integral of its shape function.
Eigen::VectorXd node_lengths(const Line& line);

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
