#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "mesh/mesh.h"

namespace tribodamage::mesh {

/// Finds the cell that holds a point. The mesh must outlive it.
template <int dim>
class Locator {
 public:
  explicit Locator(const Mesh<dim>& mesh);
  ~Locator();
  Locator(const Locator&) = delete;
  Locator& operator=(const Locator&) = delete;

  /// Nothing if the point is outside the mesh.
  [[nodiscard]] std::optional<Location<dim>> find(const Point<dim>& point) const;

  /// For a point of the true shape, which a curved mesh may just miss: then a point of the mesh beside it.
  [[nodiscard]] Location<dim> nearest(const Point<dim>& point) const;

 private:
  struct Tree;
  const Mesh<dim>& mesh_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace tribodamage::mesh
