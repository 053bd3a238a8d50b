#include "mesh/import/outer_facets.h"

#include <algorithm>
#include <span>

#include <Eigen/Geometry>

#include "mesh/import/cell_shape.h"

namespace tribodamage::mesh {
namespace {

Eigen::Vector3d mean_position(const ImportedMesh& mesh, std::span<const int> nodes) {
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (const int node : nodes) {
    sum += Eigen::Vector3d(mesh.nodes[node].data());
  }
  return sum / static_cast<double>(nodes.size());
}

OuterFacet outer_facet(const ImportedMesh& mesh, int index, int side) {
  const ImportedCell& cell = mesh.cells[index];
  const CellShape& shape = shape_of(cell.type);
  OuterFacet facet{.cell = index, .name = facet_of(cell, side)};
  for (const int corner : shape.facets[side]) {
    facet.corners.push_back(cell.nodes[corner]);
  }
  const auto is_corner = [&](int corner) { return std::ranges::count(shape.facets[side], corner) > 0; };
  for (std::size_t edge = 0; edge < shape.edges.size() && shape.nodes > shape.corners; ++edge) {
    if (std::ranges::all_of(shape.edges[edge], is_corner)) {
      facet.middles.push_back(cell.nodes[shape.corners + edge]);
    }
  }
  const auto at = [&](std::size_t k) {
    return Eigen::Vector3d(mesh.nodes[facet.corners[k % facet.corners.size()]].data());
  };
  for (std::size_t k = 0; k < facet.corners.size(); ++k) {
    facet.size = std::max(facet.size, (at(k + 1) - at(k)).norm());
  }
  const Eigen::Vector3d centre = mean_position(mesh, facet.corners);
  const Eigen::Vector3d normal = mesh.dimension == 2 ? (at(1) - at(0)).cross(Eigen::Vector3d::UnitZ())
                                                     : (at(2) - at(0)).cross(at(3) - at(1));
  const bool is_inward =
      normal.dot(centre - mean_position(mesh, std::span(cell.nodes).first(shape.corners))) < 0;
  Eigen::Vector3d::Map(facet.centre.data()) = centre;
  Eigen::Vector3d::Map(facet.normal.data()) = (is_inward ? -1 : 1) * normal.normalized();
  return facet;
}

}  // namespace

std::vector<OuterFacet> outer_facets(const ImportedMesh& mesh, const FacetTable& table) {
  std::vector<OuterFacet> facets;
  for (const auto& [cell, side] : table.boundary_sides()) {
    facets.push_back(outer_facet(mesh, cell, side));
  }
  return facets;
}

}  // namespace tribodamage::mesh
