#pragma once

#include <optional>
#include <vector>

#include "mesh/cells/box_tree.h"
#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// Finds the cell that holds a point. The mesh must outlive it.
template <int dim>
class Locator {
 public:
  explicit Locator(const Mesh<dim>& mesh);

  /// Nothing if the point is outside the mesh.
  [[nodiscard]] std::optional<Location<dim>> find(const Point<dim>& point) const;

  /// For a point of the true shape, which a curved mesh may just miss: then a point of the mesh beside it.
  [[nodiscard]] Location<dim> nearest(const Point<dim>& point) const;

 private:
  const Mesh<dim>& mesh_;
  BoxTree tree_;
};

}  // namespace tribodamage::mesh
