#include "mesh/generators/file_cell.h"

#include <algorithm>
#include <array>
#include <iterator>

#include "mesh/import/cell_shape.h"

namespace tribodamage::mesh {
namespace {

using Corners = std::vector<int>;

struct Family {
  CellKind kind;
  Corners at_vertices;           ///< the file's corner at each of deal.II's vertices
  std::vector<Corners> middles;  ///< the corners between which each further node lies, in VTK's order
};

Family family_of(CellType type) {
  if (type <= CellType::triangle6) {
    return {CellKind::triangle, {0, 1, 2}, {{0, 1}, {1, 2}, {0, 2}}};
  }
  if (type <= CellType::quadrilateral9) {
    return {CellKind::quadrilateral, {0, 1, 3, 2}, {{0, 1}, {1, 2}, {2, 3}, {0, 3}, {0, 1, 2, 3}}};
  }
  if (type <= CellType::tetrahedron10) {
    return {CellKind::tetrahedron, {0, 1, 2, 3}, {{0, 1}, {1, 2}, {0, 2}, {0, 3}, {1, 3}, {2, 3}}};
  }
  // clang-format off
  if (type <= CellType::hexahedron27) {
    return {CellKind::hexahedron, {0, 1, 3, 2, 4, 5, 7, 6},
            {{0, 1}, {1, 2}, {2, 3}, {0, 3}, {4, 5}, {5, 6}, {6, 7}, {4, 7}, {0, 4}, {1, 5}, {2, 6}, {3, 7},
             {0, 3, 4, 7}, {1, 2, 5, 6}, {0, 1, 4, 5}, {2, 3, 6, 7}, {0, 1, 2, 3}, {4, 5, 6, 7},
             {0, 1, 2, 3, 4, 5, 6, 7}}};
  }
  return {CellKind::wedge, {0, 1, 2, 3, 4, 5},
          {{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}, {0, 3}, {1, 4}, {2, 5},
           {0, 1, 3, 4}, {1, 2, 4, 5}, {0, 2, 3, 5}}};
  // clang-format on
}

/// The serendipity value at the middle of a quadrilateral or a hexahedron: the mean of its n corners, and 2/n
/// of each edge's bulge.
Weights with_edge_bulges(const Family& family, const Weights& linear) {
  Weights weights = linear;
  const double share = 2.0 / static_cast<double>(linear.size());
  for (auto node = static_cast<int>(family.at_vertices.size()); const Corners& edge : family.middles) {
    if (edge.size() == 2 && linear.contains(edge[0]) && linear.contains(edge[1])) {
      weights[node] = share;
      weights[edge[0]] -= share / 2;
      weights[edge[1]] -= share / 2;
    }
    ++node;
  }
  return weights;
}

}  // namespace

template <int dim>
FileCell file_cell(CellType type) {
  const int given = shape_of(type).nodes;
  const Family family = family_of(type);
  const auto corners = static_cast<int>(family.at_vertices.size());
  const auto& element = ReferenceElement<dim>::of(family.kind);
  FileCell cell{family.kind};
  for (const Point<dim>& reference : element.nodes) {
    FileCell::Node& node = cell.nodes.emplace_back();
    const CellVector<dim> weights = element.linear.values(reference);
    for (int vertex = 0; vertex < corners; ++vertex) {
      if (weights[vertex] > 0) {
        node.linear[family.at_vertices[vertex]] = weights[vertex];
      }
    }
    Corners between;
    std::ranges::transform(node.linear, std::back_inserter(between), &Weights::value_type::first);
    const int number =
        between.size() == 1
            ? between[0]
            : corners + static_cast<int>(std::ranges::find(family.middles, between) - family.middles.begin());
    node.from_file = number < given    ? Weights{{number, 1}}
                     : given > corners ? with_edge_bulges(family, node.linear)
                                       : node.linear;
  }
  return cell;
}

template FileCell file_cell<2>(CellType);
template FileCell file_cell<3>(CellType);

}  // namespace tribodamage::mesh
