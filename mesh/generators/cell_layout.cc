#include "mesh/generators/cell_layout.h"

#include <algorithm>

namespace tribodamage::mesh {
namespace {

using Corners = std::vector<int>;

struct Family {
  Corners at_vertices;           ///< the corner at each vertex of the tensor cell
  std::vector<Corners> middles;  ///< the corners between which each further node lies, in VTK's order
  std::vector<Corners> simplices;
};

Family family_of(CellType type) {
  if (type <= CellType::triangle6) {
    return {{0, 1, 2, 2}, {{0, 1}, {1, 2}, {0, 2}}, {{0, 1, 2}}};
  }
  if (type <= CellType::quadrilateral9) {
    return {{0, 1, 3, 2}, {{0, 1}, {1, 2}, {2, 3}, {0, 3}, {0, 1, 2, 3}}};
  }
  if (type <= CellType::tetrahedron10) {
    return {{0, 1, 2, 2, 3, 3, 3, 3}, {{0, 1}, {1, 2}, {0, 2}, {0, 3}, {1, 3}, {2, 3}}, {{0, 1, 2, 3}}};
  }
  if (type <= CellType::hexahedron27) {
    return {{0, 1, 3, 2, 4, 5, 7, 6},
            {{0, 1},
             {1, 2},
             {2, 3},
             {0, 3},
             {4, 5},
             {5, 6},
             {6, 7},
             {4, 7},
             {0, 4},
             {1, 5},
             {2, 6},
             {3, 7},
             {0, 3, 4, 7},
             {1, 2, 5, 6},
             {0, 1, 4, 5},
             {2, 3, 6, 7},
             {0, 1, 2, 3},
             {4, 5, 6, 7},
             {0, 1, 2, 3, 4, 5, 6, 7}}};
  }
  return {{0, 1, 2, 2, 3, 4, 5, 5},
          {{0, 1},
           {1, 2},
           {0, 2},
           {3, 4},
           {4, 5},
           {3, 5},
           {0, 3},
           {1, 4},
           {2, 5},
           {0, 1, 3, 4},
           {1, 2, 4, 5},
           {0, 2, 3, 5}},
          {{0, 1, 2}, {3, 4, 5}}};
}

Corners corners_in(const Weights& weights) {
  Corners corners;
  std::ranges::transform(weights, std::back_inserter(corners), &Weights::value_type::first);
  return corners;
}

double weight_of(const Weights& weights, int corner) {
  return weights.contains(corner) ? weights.at(corner) : 0;
}

Weights corner_weights(const Family& family, int node) {
  Weights weights;
  for (unsigned int vertex = 0; vertex < family.at_vertices.size(); ++vertex) {
    double weight = 1;
    for (unsigned int d = 0; 1U << d < family.at_vertices.size(); ++d) {
      const double at = tensor_index(node, static_cast<int>(d)) / 2.0;
      weight *= ((vertex >> d) & 1U) != 0 ? at : 1 - at;
    }
    if (weight > 0) {
      weights[family.at_vertices[vertex]] += weight;
    }
  }
  return weights;
}

bool is_middle(const Weights& linear) {
  return std::ranges::all_of(linear,
                             [&](const auto& entry) { return entry.second == linear.begin()->second; });
}

/// The linear weights, and each edge's bubble 4 wa wb / T on its bulge. T sums the weights of the simplex
/// that holds the edge, or else of its own two corners. Node `corners` + k is the middle of edge k.
Weights with_edge_bubbles(const Family& family, const Weights& linear, int corners) {
  Weights weights = linear;
  for (int node = corners; const Corners& edge : family.middles) {
    const auto simplex = std::ranges::find_if(
        family.simplices, [&](const Corners& all) { return std::ranges::includes(all, edge); });
    double total = 0;
    for (const int corner : simplex == family.simplices.end() ? edge : *simplex) {
      total += weight_of(linear, corner);
    }
    if (const double product = weight_of(linear, edge[0]) * weight_of(linear, edge[1]);
        edge.size() == 2 && product > 0) {
      weights[node] = 4 * product / total;
      weights[edge[0]] -= weights[node] / 2;
      weights[edge[1]] -= weights[node] / 2;
    }
    ++node;
  }
  return weights;
}

CellLayout make_layout(CellType type) {
  constexpr std::array node_counts{3, 6, 4, 8, 9, 4, 10, 8, 20, 27, 6, 15, 18};
  const int given = node_counts.at(static_cast<std::size_t>(type));
  const Family family = family_of(type);
  const int corners = std::ranges::max(family.at_vertices) + 1;
  CellLayout layout{std::vector<CellLayout::Node>(family.at_vertices.size() == 4 ? 9 : 27)};
  std::map<int, int> tensor_node;  // of each node of the family's fullest cell
  for (int node = 0; CellLayout::Node & own : layout.nodes) {
    own.linear = corner_weights(family, node);
    if (is_middle(own.linear)) {
      const Corners between = corners_in(own.linear);
      const int number = between.size() == 1
                             ? between[0]
                             : corners + static_cast<int>(std::ranges::find(family.middles, between) -
                                                          family.middles.begin());
      tensor_node[number] = node;
      own.from_file = given > corners ? with_edge_bubbles(family, own.linear, corners) : own.linear;
      own.from_file = number < given ? Weights{{number, 1}} : own.from_file;
    }
    ++node;
  }
  for (int node = 0; CellLayout::Node & own : layout.nodes) {
    if (!is_middle(own.linear) && family.simplices.size() == 1) {
      for (const auto& [number, weight] : with_edge_bubbles(family, own.linear, corners)) {
        own.constraint[tensor_node.at(number)] = weight;
      }
    } else if (!is_middle(own.linear)) {
      // In one level of a wedge: the quadratic triangle at (¼, ¼, ½).
      own.constraint = {
          {node - 4, -0.125}, {node - 3, 0.25}, {node - 2, -0.125}, {node - 1, 0.5}, {node + 1, 0.5}};
    }
    for (const auto& [master, weight] : own.constraint) {
      add_weights(own.from_file, weight, layout.nodes[master].from_file);
    }
    ++node;
  }
  return layout;
}

}  // namespace

const CellLayout& layout_of(CellType type) {
  static const std::vector<CellLayout> layouts = [] {
    std::vector<CellLayout> all;
    for (int kind = 0; kind <= static_cast<int>(CellType::wedge18); ++kind) {
      all.push_back(make_layout(static_cast<CellType>(kind)));
    }
    return all;
  }();
  return layouts.at(static_cast<std::size_t>(type));
}

}  // namespace tribodamage::mesh
