#pragma once

#include <vector>

#include "mesh/cells/basis.h"

namespace tribodamage::mesh {

/// deal.II's quadratic Lagrange element on one kind of cell, as plain arrays. A hypercube's nodes are in
/// tensor order, and the other kinds' in deal.II's, which is also VTK's.
template <int dim>
struct ReferenceElement {
  struct QuadraturePoint {
    Point<dim> point;
    double weight = 0;
  };
  /// A face, with its nodes in the order of its own element.
  struct Side {
    CellKind kind = CellKind::line;
    std::vector<int> nodes;
  };
  /// A smaller cell of the same kind within this one.
  struct Child {
    Point<dim> origin;
    double scale = 1;  ///< negative for a triangle that points the other way

    [[nodiscard]] Point<dim> place(const Point<dim>& reference) const { return origin + scale * reference; }
  };

  [[nodiscard]] static const ReferenceElement& of(CellKind kind);

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  /// The node at a point, or −1.
  [[nodiscard]] int node_at(const Point<dim>& reference) const;
  /// The nearest point of the cell.
  [[nodiscard]] Point<dim> clamped(const Point<dim>& reference) const;
  /// They fill the cell, with `parts` along each edge. Only for facets.
  [[nodiscard]] std::vector<Child> children(int parts) const requires(dim < 3);
  /// Weights on the nodes, for a field that is linear between neighbouring ones. Only for facets.
  [[nodiscard]] CellVector<dim> hats(const Point<dim>& reference) const requires(dim < 3);

  CellKind kind = hypercube<dim>;
  int simplex_directions = 0;  ///< so many of the first coordinates add up to at most 1
  std::vector<Point<dim>> nodes;
  std::vector<int> vertices;         ///< the node at each of deal.II's
  std::vector<int> shape_functions;  ///< deal.II's, of each node
  std::vector<Side> sides;           ///< in the order of deal.II's faces
  Point<dim> centre = Point<dim>::Zero();
  std::vector<QuadraturePoint> gauss;  ///< exact to degree five
  Basis<dim> quadratic;                ///< a function a node
  Basis<dim> linear;                   ///< a function a vertex
};

}  // namespace tribodamage::mesh
