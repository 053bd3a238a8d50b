#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <numbers>
#include <vector>

#include "mesh/cells/quadratic_cell.h"
#include "mesh/shapes/shape.h"

namespace tribodamage::mesh {

/// A point of a mesh, by its cell and its coordinates in [0, 1]^dim.
template <int dim>
struct Location {
  int cell = 0;
  Point<dim> reference = Point<dim>::Zero();
};

/// A weight for each of some nodes.
using Weights = std::map<int, double>;

inline void add_weights(Weights& sum, double factor, const Weights& weights) {
  for (const auto& [node, weight] : weights) {
    sum[node] += factor * weight;
  }
}

/// A node whose displacement and temperature follow those of others, which may follow others in turn.
struct Constraint {
  int node = 0;
  Weights masters;
  bool joins_materials = false;
};

/// Isoparametric quadratic cells. A field is a vector with a value a node.
template <int dim>
struct Mesh {
  using Cell = std::array<int, nodes_per_cell<dim>>;
  struct BoundaryFace {
    std::array<int, nodes_per_cell<dim - 1>> nodes{};
    Face side = Face::left;

    [[nodiscard]] int centre() const { return nodes[nodes.size() / 2]; }
  };

  std::vector<Point<dim>> nodes;
  std::vector<Cell> cells;
  std::vector<BoundaryFace> boundary;
  /// Every node once, in an order of nested dissection: eliminating them so leaves a sparse factor.
  /// It is empty if the factorisation is to find one.
  std::vector<int> elimination_order;
  std::vector<Constraint> constraints;
  std::vector<int> materials;  ///< of each node; empty if there is one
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

  /// A column a node.
  [[nodiscard]] Eigen::Matrix<double, dim, nodes_per_cell<dim>> coordinates(int cell) const {
    Eigen::Matrix<double, dim, nodes_per_cell<dim>> columns;
    for (int node = 0; node < nodes_per_cell<dim>; ++node) {
      columns.col(node) = nodes[cells[cell][node]];
    }
    return columns;
  }

  [[nodiscard]] Point<dim> position(const Location<dim>& at) const {
    return coordinates(at.cell) * shape_values<dim>(at.reference);
  }

  /// ∂x/∂ξ: a column is the cell's edge vector along one reference direction.
  [[nodiscard]] Eigen::Matrix<double, dim, dim> jacobian(const Location<dim>& at) const {
    return coordinates(at.cell) * shape_gradients<dim>(at.reference);
  }

  /// The same at the cell's centre.
  [[nodiscard]] Eigen::Matrix<double, dim, dim> edges(int cell) const {
    return jacobian({cell, Point<dim>::Constant(0.5)});
  }

  [[nodiscard]] CellVector<dim> gather(const Eigen::Ref<const Eigen::VectorXd>& field, int cell) const {
    return field(cells[cell]);
  }

  [[nodiscard]] double interpolate(const Eigen::Ref<const Eigen::VectorXd>& field,
                                   const Location<dim>& at) const {
    return gather(field, at.cell).dot(shape_values<dim>(at.reference));
  }

  /// In rising order.
  [[nodiscard]] std::vector<int> nodes_on(Face side) const {
    std::vector<int> found;
    for (const BoundaryFace& face : boundary) {
      if (face.side == side) {
        found.insert(found.end(), face.nodes.begin(), face.nodes.end());
      }
    }
    std::ranges::sort(found);
    found.erase(std::ranges::unique(found).begin(), found.end());
    return found;
  }
};

}  // namespace tribodamage::mesh
