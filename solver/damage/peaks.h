#pragma once

#include <functional>
#include <vector>

#include "mesh/mesh.h"
#include "solver/fem/algebra.h"

namespace tribodamage::solver {

template <int dim>
struct Peak {
  int node = 0;  ///< the highest one; the peak itself may lie between nodes
  mesh::Location<dim> location;
  double value = 0;
  double depth = 0;
};

/// Finds the peaks of nodal fields on a mesh, away from its held nodes.
template <int dim>
class PeakFinder {
 public:
  using Depth = std::function<double(const mesh::Point<dim>&)>;

  PeakFinder(const mesh::Mesh<dim>& mesh, std::vector<bool> held, Depth depth);

  /// Below the working surface. Exactly zero on it, though a curved mesh misses the true shape a little.
  [[nodiscard]] double depth(const mesh::Location<dim>& location) const;
  /// The greatest nodal value.
  [[nodiscard]] double greatest(const Vector& field) const;
  /// Of equally high nodes, it takes the shallowest, and then the nearest to the origin.
  [[nodiscard]] Peak<dim> highest(const Vector& field) const;
  /// The peaks from which every way to a higher one first drops by `prominence`, highest first.
  [[nodiscard]] std::vector<Peak<dim>> prominent(const Vector& field, double prominence) const;

 private:
  [[nodiscard]] Peak<dim> climb_between_nodes(const Vector& field, int node) const;

  const mesh::Mesh<dim>& mesh_;
  std::vector<bool> held_;
  Depth depth_;
  std::vector<int> candidates_;  ///< the nodes that are not held, in the order of preference
  std::vector<std::vector<int>> cells_at_node_;
};

}  // namespace tribodamage::solver
