#pragma once

#include <vector>

#include "mesh/cells/surface_locator.h"
#include "solver/fem/discretisation.h"

namespace tribodamage::solver {

/// A Gauss point of the boundary, with the shape functions of its facet.
template <int dim>
struct BoundaryPoint {
  mesh::Point<dim> position;
  mesh::Point<dim> normal;  ///< outward
  double weight = 0;        ///< the area that it stands for; in plane strain, per unit thickness
  mesh::CellNodes<dim - 1> nodes;
  mesh::CellVector<dim - 1> values;
};

/// What a physics integrates over: a rank's locally owned cells, where they now are.
template <int dim>
struct Elements {
  const Discretisation<dim>& discretisation;
  const mesh::Mesh<dim>& mesh =
      discretisation.mesh();  ///< or a copy whose nodes have followed a worn surface

  [[nodiscard]] const Partition& partition() const { return discretisation.partition(); }
  [[nodiscard]] const DofMap& dofs() const { return discretisation.dofs(); }

  void for_each_cell(const CellVisitor<dim>& visit) const { discretisation.for_each_cell(mesh, visit); }

  [[nodiscard]] std::vector<BoundaryPoint<dim>> boundary_points(mesh::Face side) const {
    const mesh::SurfaceLocator<dim> surface(mesh, {side});
    std::vector<BoundaryPoint<dim>> points;
    for (const int facet : surface.facets()) {
      if (partition().cells.place_of(mesh.boundary[facet].cell) < 0) {
        continue;
      }
      for (const auto& [point, area] : surface.gauss_points(facet)) {
        points.push_back({point.position, point.normal, area, mesh.boundary[facet].nodes, point.weights});
      }
    }
    return points;
  }

  /// For a cache key.
  void add_to(auto& key) const { key.add_all(mesh, dofs().spread); }
};

}  // namespace tribodamage::solver
