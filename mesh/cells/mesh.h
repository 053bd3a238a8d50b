#pragma once

#include <algorithm>
#include <map>
#include <numbers>
#include <span>
#include <vector>

#include <Eigen/Core>

#include "mesh/cells/reference_element.h"
#include "mesh/shapes/shape.h"

namespace tribodamage::mesh {

/// A point of a mesh, by its cell and its place in that cell's ReferenceElement.
template <int dim>
struct Location {
  int cell = 0;
  Point<dim> reference = Point<dim>::Zero();
};

/// A weight for each of some nodes.
using Weights = std::map<int, double>;

/// Isoparametric quadratic cells of any kinds, as plain arrays. A field is a vector with a value a node.
template <int dim>
struct Mesh {
  using Cell = CellNodes<dim>;

  struct BoundaryFace {
    CellNodes<dim - 1> nodes;
    Face side = Face::left;
    int cell = 0;
    int cell_side = 0;  ///< of that cell's ReferenceElement

    [[nodiscard]] const ReferenceElement<dim - 1>& element() const {
      return ReferenceElement<dim - 1>::of(nodes.kind());
    }
  };

  std::vector<Point<dim>> nodes;
  std::vector<Cell> cells;
  std::vector<BoundaryFace> boundary;
  /// Every node once, in an order of nested dissection: eliminating them so leaves a sparse factor.
  /// It is empty if the factorisation is to find one.
  std::vector<int> elimination_order;
  /// Of each node; empty if there is one. Stress and damage jump between materials, so each has its own
  /// nodes on an interface, though they share their degrees of freedom.
  std::vector<int> materials;
  bool is_axisymmetric = false;
  bool has_mesh_lines = true;  ///< that run on smoothly from cell to cell

  [[nodiscard]] int material_at(int node) const { return materials.empty() ? 0 : materials[node]; }
  [[nodiscard]] int material_of(int cell) const { return material_at(cells[cell][0]); }

  /// What a volume or an area stands for there: its circumference, in a body of revolution.
  [[nodiscard]] double sweep(const Point<dim>& point) const {
    return is_axisymmetric ? 2 * std::numbers::pi * point.x() : 1;
  }

  [[nodiscard]] int node_count() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] int cell_count() const { return static_cast<int>(cells.size()); }
  [[nodiscard]] const ReferenceElement<dim>& element(int cell) const {
    return ReferenceElement<dim>::of(cells[cell].kind());
  }
  [[nodiscard]] Location<dim> middle(int cell) const { return {cell, element(cell).centre}; }

  /// A column a node.
  [[nodiscard]] Eigen::MatrixXd coordinates(std::span<const int> numbers) const;
  [[nodiscard]] Point<dim> position(const Location<dim>& at) const;
  [[nodiscard]] Point<dim> position(const BoundaryFace& facet, const Point<dim - 1>& reference) const;
  [[nodiscard]] Point<dim> centre(int cell) const { return position(middle(cell)); }
  [[nodiscard]] Point<dim> centre(const BoundaryFace& facet) const {
    return position(facet, facet.element().centre);
  }

  /// ∂x/∂ξ: a column is the cell's edge vector along one reference direction.
  [[nodiscard]] Eigen::Matrix<double, dim, dim> jacobian(const Location<dim>& at) const;
  /// The same at the cell's centre.
  [[nodiscard]] Eigen::Matrix<double, dim, dim> edges(int cell) const { return jacobian(middle(cell)); }

  /// The weights of the cell's nodes at a point.
  [[nodiscard]] CellVector<dim> weights(const Location<dim>& at) const {
    return element(at.cell).quadratic.values(at.reference);
  }
  [[nodiscard]] double interpolate(const Eigen::Ref<const Eigen::VectorXd>& field,
                                   const Location<dim>& at) const;

  /// A side of a cell, as a facet of the boundary.
  [[nodiscard]] BoundaryFace facet_of(int cell, int cell_side, Face side) const;
  /// In rising order.
  [[nodiscard]] std::vector<int> nodes_on(Face side) const;
};

/// Σ weight × position, over a cell's or a facet's nodes. With gradients for weights it gives the tangents.
template <int dim, typename Factors>
Eigen::Matrix<double, dim, Factors::ColsAtCompileTime> weighted_sum(const std::vector<Point<dim>>& positions,
                                                                    const int* numbers,
                                                                    const Factors& weights) {
  Eigen::Matrix<double, dim, Factors::ColsAtCompileTime> sum = decltype(sum)::Zero();
  for (int k = 0; k < weights.rows(); ++k) {
    sum.noalias() += positions[numbers[k]] * weights.row(k);
  }
  return sum;
}

}  // namespace tribodamage::mesh
