#pragma once

#include "mesh/columns.h"
#include "mesh/locator.h"
#include "solver/damage/peaks.h"
#include "solver/faces.h"

namespace tribodamage::solver {

/// A body with its unworn mesh, and the means to search that mesh.
template <int dim>
struct MeshedBody {
  MeshedBody(const Problem& problem, const Body& given, mesh::Layout node_layout)
      : body(given),
        layout(std::move(node_layout)),
        mesh(mesh::make_mesh(body.shape, layout)),
        columns(body.shape, layout),
        locator(mesh),
        peaks(mesh, held_nodes(problem, body, mesh), [&problem, &given](const mesh::Point<dim>& point) {
          return depth_in<dim>(problem, given, point);
        }) {}

  const Body& body;
  mesh::Layout layout;
  mesh::Mesh<dim> mesh;
  mesh::Columns columns;
  mesh::Locator<dim> locator;
  PeakFinder<dim> peaks;
};

}  // namespace tribodamage::solver
