#pragma once

#include "solver/contact/projection/mortar.h"
#include "solver/fem/meshed_body.h"

namespace tribodamage::solver {

/// Values between an interface's points, on the upper body's surface.
template <int dim>
struct TractionField {
  const MeshedBody<dim>& body;
  std::vector<int> facets;  ///< that may touch
  std::vector<int> nodes;   ///< of each point
  SparseMatrix to_nodes;    ///< from the points
  double drop = 0;          ///< by which the body is lowered to touch
  mesh::Track track;        ///< the lower body's

  [[nodiscard]] double arc_of(const mesh::Point<dim>& position) const {
    return track.arc_and_depth({position[0], position[dim - 1] - drop}, 0)[0];
  }
};

/// Fills in `from_upstream` and `ways`: the slope along x of the facet just upstream of each point.
template <int dim>
void add_upstream(Interface& interface, const TractionField<dim>& field);

/// Twice as fine as the points.
Raster make_raster(const TractionField<3>& field);

SurfaceElements make_surface_elements(const TractionField<3>& field);

}  // namespace tribodamage::solver
