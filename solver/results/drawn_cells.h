#pragma once

#include <vector>

#include "solver/fem/partition.h"
#include "solver/problem/frame.h"

namespace tribodamage::solver {

// A grid of results has cells of one shape: quadratic quadrilaterals or hexahedra. Other kinds are drawn as
// those with collapsed edges, which takes a few points beside their nodes.

/// A rank's part of a body, as a grid shows it.
template <int dim>
class DrawnCells {
 public:
  DrawnCells(const mesh::Mesh<dim>& mesh, const Partition& partition);

  /// From a row for each locally relevant node to a row a point.
  [[nodiscard]] Matrix at_points(Matrix at_nodes) const;
  /// Its points and cells, with the mesh's nodes at `places`.
  void append_to(Grid& grid, const std::vector<mesh::Point<dim>>& places) const;

 private:
  const mesh::Mesh<dim>& mesh_;
  const Partition& partition_;
  std::vector<mesh::CellNodes<dim>>
      cells_;              ///< the points of each, which are the relevant nodes and then the added ones
  SparseMatrix to_added_;  ///< from the relevant nodes
  std::vector<std::int64_t> added_numbers_;  ///< among the points of all ranks
  std::int64_t all_points_;
};

/// The points that draw a facet.
template <int dim>
std::vector<mesh::Point<dim>> drawn_facet(const mesh::CellNodes<dim - 1>& nodes,
                                          const std::vector<mesh::Point<dim>>& places);

}  // namespace tribodamage::solver
