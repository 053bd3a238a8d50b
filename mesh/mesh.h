#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "mesh/quadratic_cell.h"
#include "mesh/shape.h"

namespace tribodamage::mesh {

/// A point of a mesh, by its cell and its coordinates in [0, 1]^dim.
template <int dim>
struct Location {
  int cell = 0;
  Point<dim> reference = Point<dim>::Zero();
};

/// Isoparametric quadratic cells. A field is a vector with a value a node.
template <int dim>
struct Mesh {
  using Cell = std::array<int, nodes_per_cell<dim>>;
  struct BoundaryFace {
    std::array<int, nodes_per_cell<dim - 1>> nodes{};
    Face side = Face::left;
  };

  std::vector<Point<dim>> nodes;
  std::vector<Cell> cells;
  std::vector<BoundaryFace> boundary;
  /// Every node once, in an order of nested dissection: eliminating them so leaves a sparse factor.
  std::vector<int> elimination_order;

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
