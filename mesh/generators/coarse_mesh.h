#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// What deal.II makes a body's triangulation from.
template <int dim>
struct CoarseMesh {
  /// For a mesh of hypercubes that is to be refined. It is then a plain box in a chart, with straight cells.
  struct Refinement {
    /// Whether to divide the cell that has these vertices in the chart.
    std::function<bool(std::span<const Point<dim>>)> is_too_large;
    /// Takes a point of the chart to the body.
    std::function<Point<dim>(const Point<dim>&)> chart;
  };

  Mesh<dim> mesh;                   ///< conforming, and not yet split by material
  std::vector<int> cell_materials;  ///< empty if there is one
  std::optional<Refinement> refinement;
  bool is_first_order = false;  ///< fields are linear between the vertices, though the cells may be curved
  std::vector<Weights>
      from_file;  ///< for each node of an imported mesh, how the file's own cells interpolate it
  std::map<int, Weights> ties;  ///< nodes that follow others, which follow none. Not with a refinement
};

}  // namespace tribodamage::mesh
