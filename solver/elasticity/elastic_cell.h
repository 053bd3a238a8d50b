#pragma once

#include "solver/fem/discretisation.h"
#include "solver/fem/nodal_properties.h"

namespace tribodamage::solver {

/// One cell's matrices. Component a of its node i is row a·nodes + i.
template <int dim>
class ElasticCell {
 public:
  static constexpr int nodes = mesh::nodes_per_cell<dim>;
  using Square = Eigen::Matrix<double, dim * nodes, dim * nodes>;
  using Tall = Eigen::Matrix<double, dim * nodes, nodes>;

  ElasticCell(const CellValues<dim>& cell, const NodalProperties& properties, bool is_axisymmetric);

  /// K(ia, jb) = ∫ λ ∂aNi ∂bNj + μ ∂bNi ∂aNj + μ δab ∇Ni·∇Nj
  [[nodiscard]] Square stiffness() const;
  /// E(ia, j) = ∫ β ∂aNi Nj
  [[nodiscard]] Tall expansion() const;

 private:
  [[nodiscard]] Tall weighted(const Tall& factors, const Vector& property) const;

  const CellValues<dim>& cell_;
  const NodalProperties& properties_;
  bool is_axisymmetric_;
  Tall gradients_;  ///< a column a point
  Tall divergences_;
  Eigen::Matrix<double, nodes, nodes> values_;  ///< a row a point
  mesh::CellVector<dim> weights_;
};

}  // namespace tribodamage::solver
