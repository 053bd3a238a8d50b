#include "mesh/generators/builtin_body.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tribodamage::mesh {
namespace {

/// Node numbers of a structured patch: a row an arc position, a column a depth.
using Patch = Eigen::MatrixXi;

int add_node(Mesh<2>& mesh, const std::array<double, 2>& point) {
  mesh.nodes.emplace_back(point[0], point[1]);
  return mesh.node_count() - 1;
}

/// The second reference direction points to +y, so that every cell turns anticlockwise.
void add_cells(Mesh<2>& mesh, const Patch& patch, bool is_upper) {
  for (int j = 0; j + 2 < patch.cols(); j += 2) {
    for (int i = 0; i + 2 < patch.rows(); i += 2) {
      Mesh<2>::Cell cell{};
      for (int node = 0; node < cell.size(); ++node) {
        const int across = tensor_index(node, 1);
        cell[node] = patch(i + tensor_index(node, 0), j + (is_upper ? across : 2 - across));
      }
      mesh.cells.push_back(cell);
    }
  }
}

/// The facets along a row of nodes, each of which is a side of the one cell that has its middle node.
void add_faces(Mesh<2>& mesh, const Eigen::VectorXi& nodes, Face side) {
  std::vector<int> cell_at(mesh.nodes.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    std::ranges::for_each(mesh.cells[cell], [&](int node) { cell_at[node] = cell; });
  }
  for (int middle = 1; middle < nodes.size(); middle += 2) {
    for (int cell_side = 0; cell_side < 4; ++cell_side) {
      if (const auto facet = mesh.facet_of(cell_at[nodes[middle]], cell_side, side);
          facet.nodes[1] == nodes[middle]) {
        mesh.boundary.push_back(facet);
      }
    }
  }
}

/// Appends the nodes of a part of a patch: each half, and then the line of cell edges between them.
// NOLINTNEXTLINE(misc-no-recursion): it halves the part
void dissect(const Patch& patch, std::array<int, 2> first, std::array<int, 2> end, std::vector<int>& order) {
  const int across = end[0] - first[0] >= end[1] - first[1] ? 0 : 1;
  if (end[across] - first[across] > 2) {
    const int cut = (first[across] + end[across] + 1) / 4 * 2;
    std::array<int, 2> before = end;
    std::array<int, 2> after = first;
    before[across] = cut;
    after[across] = cut + 1;
    dissect(patch, first, before, order);
    dissect(patch, after, end, order);
    first[across] = cut;
    end[across] = cut + 1;
  }
  for (int j = first[1]; j < end[1]; ++j) {
    for (int i = first[0]; i < end[0]; ++i) {
      order.push_back(patch(i, j));
    }
  }
}

/// `depth_at(arc, column)` places each node.
template <typename DepthAt>
Patch add_patch(Mesh<2>& mesh, const Shape& shape, const Line& arcs, int columns, const DepthAt& depth_at) {
  Patch patch(arcs.size(), columns);
  for (int j = 0; j < columns; ++j) {
    for (int i = 0; i < patch.rows(); ++i) {
      patch(i, j) = add_node(mesh, shape.point_at(arcs[i], depth_at(arcs[i], j)));
    }
  }
  add_cells(mesh, patch, shape.is_upper);
  add_faces(mesh, patch.col(0), shape.near_face());
  return patch;
}

Mesh<2> make_block(const Shape& shape, const Layout& layout) {
  Mesh<2> mesh;
  const Patch patch = add_patch(mesh, shape, layout.arcs, static_cast<int>(layout.depths.size()),
                                [&](double /*arc*/, int column) { return layout.depths[column]; });
  add_faces(mesh, patch.rightCols<1>(), shape.far_face());
  add_faces(mesh, patch.row(0), Face::left);
  add_faces(mesh, patch.bottomRows<1>().transpose(), Face::right);
  dissect(patch, {0, 0}, {static_cast<int>(patch.rows()), static_cast<int>(patch.cols())},
          mesh.elimination_order);
  return mesh;
}

/// A half O-grid: a polar ring, whose inner rows blend into three sides of a rectangular core.
Mesh<2> make_cylinder(const Shape& shape, const Layout& layout) {
  const double radius = shape.radius;
  const double core_half_width = 0.3 * radius;
  const int last_polar = row_count(shape, layout) - 1;
  const int corner = nearest_node(layout.arcs, -radius * std::numbers::pi / 4);
  const int blended = 2 * std::max(1, corner / 4);

  Mesh<2> mesh;
  const Patch ring =
      add_patch(mesh, shape, layout.arcs, last_polar + blended + 1, [&](double arc, int column) {
        if (column <= last_polar) {
          return layout.depths[column];
        }
        const double angle = arc / radius;
        const double core_depth =
            radius - core_half_width / std::max(std::abs(std::sin(angle)), std::cos(angle));
        return std::lerp(polar_depth(shape), core_depth, static_cast<double>(column - last_polar) / blended);
      });

  const Eigen::VectorXi inner = ring.rightCols<1>();
  Patch core(inner.size() - 2 * corner, corner + 1);
  core.col(0) = inner.segment(corner, core.rows());
  core.row(0) = inner.head(corner + 1).reverse();
  core.bottomRows<1>() = inner.tail(corner + 1).transpose();
  for (int j = 1; j < core.cols(); ++j) {
    for (int i = 1; i + 1 < core.rows(); ++i) {
      core(i, j) = add_node(mesh, {mesh.nodes[core(i, 0)].x(), mesh.nodes[core(0, j)].y()});
    }
  }
  add_cells(mesh, core, shape.is_upper);
  dissect(core, {1, 1}, {static_cast<int>(core.rows()) - 1, static_cast<int>(core.cols())},
          mesh.elimination_order);
  dissect(ring, {0, 0}, {static_cast<int>(ring.rows()), static_cast<int>(ring.cols()) - 1},
          mesh.elimination_order);
  mesh.elimination_order.insert(mesh.elimination_order.end(), inner.begin(), inner.end());
  add_faces(mesh, ring.row(0), shape.far_face());
  add_faces(mesh, core.rightCols<1>(), shape.far_face());
  add_faces(mesh, ring.bottomRows<1>().transpose(), shape.far_face());
  return mesh;
}

}  // namespace

Mesh<2> make_mesh(const Shape& shape, const Layout& layout) {
  return shape.kind == ShapeKind::block ? make_block(shape, layout) : make_cylinder(shape, layout);
}

}  // namespace tribodamage::mesh
