#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "mesh/cells/mesh.h"
#include "solver/base/algebra.h"
#include "solver/fem/partition.h"

namespace tribodamage::solver {

template <int dim>
struct Peak {
  int node = 0;  ///< the highest one; the peak itself may lie between nodes
  mesh::Location<dim> location;
  double value = 0;
  double depth = 0;
};

/// Finds the peaks of nodal fields on a mesh, away from its clamped nodes. A field has the values at the
/// relevant `nodes`, and all ranks search it together.
template <int dim>
class PeakFinder {
 public:
  using Depth = std::function<double(const mesh::Point<dim>&)>;

  PeakFinder(const mesh::Mesh<dim>& mesh, const IndexSet& nodes, std::vector<bool> clamped, Depth depth);

  /// Below the working surface. Exactly zero on it, though a curved mesh misses the true shape a little.
  [[nodiscard]] double depth(const mesh::Location<dim>& location) const;
  /// The greatest nodal value.
  [[nodiscard]] double greatest(const Vector& field) const;
  /// The same within one material, of a field that is not negative.
  [[nodiscard]] double greatest_in(int material, const Vector& field) const;
  /// Of equally high nodes, it takes the shallowest, and then the nearest to the origin.
  [[nodiscard]] Peak<dim> highest(const Vector& field) const;
  /// The peaks from which every way to a higher one first drops by `prominence`, highest first.
  [[nodiscard]] std::vector<Peak<dim>> prominent(const Vector& relevant, double prominence) const;

 private:
  /// `field` is whole, or else relevant.
  [[nodiscard]] Peak<dim> climb_between_nodes(const Vector& field, bool is_whole, int node) const;

  const mesh::Mesh<dim>& mesh_;
  const IndexSet& nodes_;
  std::vector<bool> clamped_;
  Depth depth_;
  std::vector<int> candidates_;  ///< the nodes that are not clamped, in the order of preference
  /// Of those that are locally relevant: the place among the relevant nodes, and that among the candidates.
  std::vector<std::pair<int, int>> relevant_candidates_;
  SparseRows cells_at_node_;  ///< a row a node, and a column a cell
};

}  // namespace tribodamage::solver
