#pragma once

#include <memory>

#include "mesh/adapt/columns.h"
#include "mesh/cells/locator.h"
#include "mesh/cells/surface_locator.h"
#include "solver/fem/discretisation.h"
#include "solver/fem/peaks.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {

/// Of any kind of body. Throws BadInput if an imported mesh is at fault, or the body is free to move.
template <int dim>
std::unique_ptr<const Discretisation<dim>> discretise(const Problem& problem, const Body& body,
                                                      const mesh::Layout& layout, const Ranks& ranks = {});

template <int dim>
std::int64_t unknowns_of(const Problem& problem, const Discretisation<dim>& discretisation) {
  return std::int64_t{discretisation.dofs().size()} * (dim + (problem.heat.enabled ? 1 : 0));
}

/// A body with its unworn mesh, and the means to search that mesh. A recession is as in mesh::Columns.
template <int dim>
struct MeshedBody {
  MeshedBody(const Problem& problem, const Body& given, mesh::Layout node_layout, const Ranks& ranks = {});

  [[nodiscard]] std::vector<mesh::Point<dim>> receded_nodes(const Vector& recession) const;
  /// The point of the unworn mesh that has moved here.
  [[nodiscard]] mesh::Point<dim> unreceded(const mesh::Point<dim>& point, const Vector& recession) const;
  [[nodiscard]] bool has_gone(const mesh::Point<dim>& point, const Vector& recession) const;

  const Body& body;
  mesh::Layout layout;
  std::unique_ptr<const Discretisation<dim>> discretisation;
  const mesh::Mesh<dim>& mesh = discretisation->mesh();
  const Partition& partition = discretisation->partition();
  mesh::Columns columns;  ///< none unless the shape is plane
  mesh::Locator<dim> locator;
  mesh::SurfaceLocator<dim> working_surface;

  PeakFinder<dim> peaks;
};

}  // namespace tribodamage::solver
