#pragma once

#include <memory>

#include "mesh/adapt/mesh_mover.h"
#include "mesh/cells/locator.h"
#include "mesh/cells/surface_locator.h"
#include "mesh/shapes/layout.h"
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

/// A body with its unworn mesh, and the means to search that mesh.
template <int dim>
struct MeshedBody {
  MeshedBody(const Problem& problem, const Body& given, mesh::Layout node_layout, const Ranks& ranks = {});

  const Body& body;
  mesh::Layout layout;
  std::unique_ptr<const Discretisation<dim>> discretisation;
  const mesh::Mesh<dim>& mesh = discretisation->mesh();
  const Partition& partition = discretisation->partition();
  std::unique_ptr<const mesh::MeshMover<dim>> mover;  ///< it does not move if wear only opens the gap
  mesh::Locator<dim> locator;
  mesh::SurfaceLocator<dim> working_surface;

  PeakFinder<dim> peaks;
};

}  // namespace tribodamage::solver
