#pragma once

#include <array>

#include <Eigen/Core>

namespace tribodamage::mesh {

// Interpolation and quadrature on [0, 1], through its ends and its middle: along a Line, or in time.

template <int dim>
using Point = Eigen::Vector<double, dim>;

inline Eigen::Vector3d line_shape_values(double xi) {
  return {(1 - xi) * (1 - 2 * xi), 4 * xi * (1 - xi), xi * (2 * xi - 1)};
}

inline Eigen::Vector3d line_shape_slopes(double xi) {
  return {4 * xi - 3, 4 - 8 * xi, 4 * xi - 1};
}

/// Gauss's three-point rule on [0, 1], exact to degree five.
inline constexpr std::array<double, 3> gauss_points{0.1127016653792583, 0.5, 0.8872983346207417};
inline constexpr std::array<double, 3> gauss_weights{5.0 / 18, 8.0 / 18, 5.0 / 18};

/// The integrals of the three shape functions over [0, 1].
inline constexpr std::array<double, 3> simpson_weights{1.0 / 6, 4.0 / 6, 1.0 / 6};

}  // namespace tribodamage::mesh
