#include "mesh/cells/ridges.h"

#include <algorithm>
#include <map>
#include <set>

#include <Eigen/Geometry>

namespace tribodamage::mesh {

template <int dim>
std::vector<Ridge<dim>> ridges_of(const std::vector<typename Mesh<dim>::BoundaryFace>& facets) {
  using Ends = std::array<int, dim - 1>;
  struct Half {
    int facet = 0;
    Ends vertices{};
    Point<dim - 1> middle;
  };
  std::map<Ends, std::vector<Half>> halves;
  std::vector<Ridge<dim>> ridges;
  for (int facet = 0; facet < std::ssize(facets); ++facet) {
    const auto& element = facets[facet].element();
    const auto node_of = [&](int vertex) { return facets[facet].nodes[element.vertices[vertex]]; };
    for (int side = 0; side < std::ssize(element.vertices); ++side) {
      Half half{facet, {side}, element.nodes[element.vertices[side]]};
      if constexpr (dim == 3) {
        const std::vector<int>& nodes = element.sides[side].nodes;
        for (int end = 0; const int node : {nodes.front(), nodes.back()}) {
          half.vertices[end++] =
              static_cast<int>(std::ranges::find(element.vertices, node) - element.vertices.begin());
        }
        std::ranges::sort(half.vertices, {}, node_of);
        half.middle = element.nodes[nodes[1]];
      }
      Ends nodes{};
      std::ranges::transform(half.vertices, nodes.begin(), node_of);
      for (const Half& other : halves[nodes]) {
        ridges.push_back(
            {{other.facet, facet}, {other.vertices, half.vertices}, {other.middle, half.middle}});
      }
      halves[nodes].push_back(half);
    }
  }
  return ridges;
}

template <int dim>
std::vector<typename Mesh<dim>::BoundaryFace> distinct_facets(const Mesh<dim>& mesh) {
  std::set<std::pair<int, int>> known;
  std::vector<typename Mesh<dim>::BoundaryFace> facets;
  std::ranges::copy_if(mesh.boundary, std::back_inserter(facets),
                       [&](const auto& facet) { return known.emplace(facet.cell, facet.cell_side).second; });
  return facets;
}

template <int dim>
Point<dim> unit_normal(const Mesh<dim>& mesh, const typename Mesh<dim>::BoundaryFace& facet,
                       const Point<dim - 1>& reference, const Point<dim>& outward) {
  const auto tangents =
      weighted_sum(mesh.nodes, facet.nodes.begin(), facet.element().quadratic.gradients(reference));
  Point<dim> normal;
  if constexpr (dim == 2) {
    normal = tangents.unitOrthogonal();
  } else {
    normal = tangents.col(0).cross(tangents.col(1)).normalized();
  }
  return normal.dot(outward) > 0 ? normal : Point<dim>(-normal);
}

template std::vector<Ridge<2>> ridges_of<2>(const std::vector<Mesh<2>::BoundaryFace>&);
template std::vector<Ridge<3>> ridges_of<3>(const std::vector<Mesh<3>::BoundaryFace>&);
template std::vector<Mesh<2>::BoundaryFace> distinct_facets(const Mesh<2>&);
template std::vector<Mesh<3>::BoundaryFace> distinct_facets(const Mesh<3>&);
template Point<2> unit_normal(const Mesh<2>&, const Mesh<2>::BoundaryFace&, const Point<1>&, const Point<2>&);
template Point<3> unit_normal(const Mesh<3>&, const Mesh<3>::BoundaryFace&, const Point<2>&, const Point<3>&);

}  // namespace tribodamage::mesh
