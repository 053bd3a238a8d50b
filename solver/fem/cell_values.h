#pragma once

#include <functional>
#include <vector>

#include "mesh/cells/mesh.h"
#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// What deal.II's FEValues give on one cell, at its Gauss points, as plain arrays. Rows follow the cell's
/// nodes.
template <int dim>
struct CellValues {
  using Square = Eigen::Matrix<double, dim, dim>;

  [[nodiscard]] int node_count() const { return nodes.size(); }
  [[nodiscard]] int point_count() const { return static_cast<int>(weights.size()); }

  /// A nodal field of the mesh, at the points.
  [[nodiscard]] Vector interpolated(const Vector& field) const {
    Vector sums = Vector::Zero(point_count());
    for (int k = 0; const int node : nodes) {
      sums += field[node] * values.row(k++);
    }
    return sums;
  }

  /// ∫ c ∇Ni·∇Nj, for c at the points.
  [[nodiscard]] Matrix laplace_matrix(const Vector& coefficient) const {
    const Vector factors = coefficient.cwiseProduct(weights).transpose().replicate(dim, 1).reshaped();
    return Matrix(gradients * factors.asDiagonal()) * gradients.transpose();
  }

  mesh::CellNodes<dim> nodes;
  std::vector<mesh::Point<dim>> positions;
  Vector weights;    ///< the volume that each point stands for; in plane strain, per unit thickness
  Matrix values;     ///< a column a point
  Matrix gradients;  ///< column dim·q + d is ∂N/∂x_d at point q
  std::vector<Square> inverse_jacobians;  ///< row d is ∇ξ_d
  std::vector<Square> reference_hessians;  ///< ∂²N/∂ξ², of each node at the first point, and then at the next
};

template <int dim>
using CellVisitor = std::function<void(const CellValues<dim>&)>;

}  // namespace tribodamage::solver
