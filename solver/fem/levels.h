#pragma once

#include <vector>

#include "solver/fem/constraints.h"
#include "solver/fem/partition.h"

namespace tribodamage::solver {

/// Some of a mesh's nodes, numbered a rank after another.
struct Level {
  std::vector<int> nodes;   ///< in the mesh
  std::vector<int> starts;  ///< of each rank's, and then their end
  SparseRows to_mesh;       ///< takes values at these nodes to all the mesh's

  [[nodiscard]] int size() const { return starts.back(); }
};

/// The nodes that follow no others, and below them the corners, between which a field is linear.
struct Levels {
  template <int dim>
  Levels(const mesh::Mesh<dim>& mesh, const Partition& partition, const Constraints& constraints);

  [[nodiscard]] int first(const Level& level) const { return level.starts[ranks.index()]; }
  [[nodiscard]] int end(const Level& level) const { return level.starts[ranks.index() + 1]; }

  Ranks ranks;
  Level fine;
  Level coarse;
};

}  // namespace tribodamage::solver
