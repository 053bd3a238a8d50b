#pragma once

#include <array>
#include <vector>

#include <Eigen/LU>

#include "solver/base/algebra.h"
#include "solver/fem/discretisation.h"

namespace tribodamage::solver {

/// The load ∫ β θ ∇N of a temperature rise on some cells, without its matrix, which is nine times as large.
template <int dim>
class CellExpansion {
 public:
  [[nodiscard]] bool is_empty() const { return cells_.empty(); }

  /// `beta` is at the mesh's nodes.
  void add(const CellValues<dim>& cell, const Vector& beta) {
    for (int q = 0; q < nodes && is_empty(); ++q) {
      const CellPoint<dim>& point = cell.points[q];
      values_.row(q) = point.values;
      slopes_.middleCols(dim * q, dim) = point.gradients * point.inverse_jacobian.inverse();
    }
    Cell& kept = cells_.emplace_back(Cell{.numbers = cell.nodes});
    const mesh::CellVector<dim> nodal = beta(cell.nodes);
    for (int q = 0; const CellPoint<dim>& point : cell.points) {
      kept.factors.middleRows(dim * q++, dim) =
          point.weight * point.values.dot(nodal) * point.inverse_jacobian;
    }
  }

  /// A row a node, and a column a component.
  [[nodiscard]] Matrix load(const Vector& rise) const {
    Matrix forces = Matrix::Zero(rise.size(), dim);
    for (const auto& [numbers, factors] : cells_) {
      const mesh::CellVector<dim> at_points = values_.lazyProduct(mesh::CellVector<dim>(rise(numbers)));
      Factors scaled = factors;
      for (int q = 0; q < nodes; ++q) {
        scaled.template middleRows<dim>(dim * q) *= at_points[q];
      }
      const Eigen::Matrix<double, nodes, dim> local = slopes_ * scaled;
      for (int d = 0; d < dim; ++d) {
        add_at(forces.col(d), numbers, local.col(d));
      }
    }
    return forces;
  }

 private:
  static constexpr int nodes = mesh::nodes_per_cell<dim>;
  using Factors = Eigen::Matrix<double, dim * nodes, dim>;
  struct Cell {
    std::array<int, nodes> numbers{};
    Factors factors = Factors::Zero();  ///< β ∇ξ times the weight, at one point after another
  };

  Eigen::Matrix<double, nodes, nodes> values_ = decltype(values_)::Zero();  ///< a row a point
  Eigen::Matrix<double, nodes, dim* nodes> slopes_ =
      decltype(slopes_)::Zero();  ///< ∂N/∂ξ, likewise by columns
  std::vector<Cell> cells_;
};

}  // namespace tribodamage::solver
