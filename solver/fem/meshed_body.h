#pragma once

#include <memory>

#include "mesh/adapt/mesh_mover.h"
#include "mesh/cells/locator.h"
#include "mesh/cells/surface_locator.h"
#include "mesh/generators/part_mesh.h"
#include "mesh/shapes/layout.h"
#include "solver/fem/peaks.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {

/// Of any kind of body. Throws BadInput if a part's mesh is at fault, or the body is free to move.
template <int dim>
mesh::PartMesh<dim> mesh_body(const Problem& problem, const Body& body, const mesh::Layout& layout);

template <int dim>
std::int64_t unknowns_of(const Problem& problem, const mesh::Mesh<dim>& mesh) {
  return (mesh.node_count() - std::ssize(mesh.constraints)) * (dim + (problem.heat.enabled ? 1 : 0));
}

/// A body with its unworn mesh, and the means to search that mesh.
template <int dim>
struct MeshedBody : mesh::PartMesh<dim> {
  MeshedBody(const Problem& problem, const Body& given, mesh::Layout node_layout, const Ranks& ranks = {});

  const Body& body;
  mesh::Layout layout;
  std::unique_ptr<const mesh::MeshMover<dim>> mover;  ///< it does not move if wear only opens the gap
  mesh::Locator<dim> locator;
  mesh::SurfaceLocator<dim> working_surface;
  Partition partition;
  PeakFinder<dim> peaks;
};

}  // namespace tribodamage::solver
