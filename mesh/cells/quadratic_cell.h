#pragma once

#include <array>

#include <Eigen/Core>

#include "mesh/shapes/parabola.h"

// The quadratic Lagrange cell on [0, 1]^dim. Nodes are in tensor order, the first direction fastest.
namespace tribodamage::mesh {

template <int dim>
inline constexpr int nodes_per_cell = 3 * nodes_per_cell<dim - 1>;
template <>
inline constexpr int nodes_per_cell<0> = 1;

template <int dim>
using CellVector = Eigen::Vector<double, nodes_per_cell<dim>>;

/// Which of the three nodes along `direction` a cell's node is.
constexpr int tensor_index(int node, int direction) {
  for (int d = 0; d < direction; ++d) {
    node /= 3;
  }
  return node % 3;
}

/// The products of three factors from each direction, in tensor order.
template <int dim>
[[gnu::always_inline]] inline void multiply_out(const std::array<Eigen::Vector3d, dim>& factors,
                                                double* products) {
#pragma GCC unroll 27
  for (int node = 0; node < nodes_per_cell<dim>; ++node) {
    double product = factors[0][node % 3];
    if constexpr (dim > 1) {
      product *= factors[1][node / 3 % 3];
    }
    if constexpr (dim > 2) {
      product *= factors[2][node / 9];
    }
    products[node] = product;
  }
}

/// The shape functions, or their derivatives along one reference direction.
template <int dim>
CellVector<dim> shape_values(const Point<dim>& reference, int derivative = -1) {
  std::array<Eigen::Vector3d, dim> factors;
#pragma GCC unroll 3
  for (int d = 0; d < dim; ++d) {
    factors[d] = d == derivative ? line_shape_slopes(reference[d]) : line_shape_values(reference[d]);
  }
  CellVector<dim> values;
  multiply_out<dim>(factors, values.data());
  return values;
}

/// A row a node, a column a reference direction.
template <int dim>
Eigen::Matrix<double, nodes_per_cell<dim>, dim> shape_gradients(const Point<dim>& reference) {
  Eigen::Matrix<double, nodes_per_cell<dim>, dim> gradients;
#pragma GCC unroll 3
  for (int derivative = 0; derivative < dim; ++derivative) {
    std::array<Eigen::Vector3d, dim> factors;
#pragma GCC unroll 3
    for (int d = 0; d < dim; ++d) {
      factors[d] = d == derivative ? line_shape_slopes(reference[d]) : line_shape_values(reference[d]);
    }
    multiply_out<dim>(factors, &gradients(0, derivative));
  }
  return gradients;
}

template <int dim>
Point<dim> gauss_point(int index) {
  return Point<dim>::NullaryExpr(
      [=](Eigen::Index d) { return gauss_points[tensor_index(index, static_cast<int>(d))]; });
}

template <int dim>
double gauss_weight(int index) {
  return Point<dim>::NullaryExpr(
             [=](Eigen::Index d) { return gauss_weights[tensor_index(index, static_cast<int>(d))]; })
      .prod();
}

/// Where a node lies in its cell.
template <int dim>
Point<dim> node_reference(int node) {
  return Point<dim>::NullaryExpr(
      [=](Eigen::Index d) { return tensor_index(node, static_cast<int>(d)) / 2.0; });
}

}  // namespace tribodamage::mesh
