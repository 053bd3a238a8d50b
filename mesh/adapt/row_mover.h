#pragma once

#include "mesh/adapt/mesh_mover.h"
#include "mesh/shapes/layout.h"

namespace tribodamage::mesh {

/// The fast path for a mesh whose first nodes lie in rows along its near face, which it follows at every arc.
/// The nodes under one arc are a fibre, so nothing has to be searched for. The deepest row stays.
class RowMover : public MeshMover<2> {
 public:
  RowMover(const Mesh<2>& mesh, const Shape& shape, const Layout& layout);

  [[nodiscard]] int surface_size() const override { return static_cast<int>(arcs_.size()); }
  [[nodiscard]] double thickness() const override { return depths_.back(); }
  /// Nodes move along y, so that the contact's points stay where they are.
  [[nodiscard]] std::vector<Point<2>> receded_nodes(const Recession& recession) const override;
  void for_each_fibre(const Recession& before, const Recession& after,
                      const std::function<void(const Fibre&)>& visit) const override;

 protected:
  [[nodiscard]] Ray ray_through(const Point<2>& point, const Recession& recession) const override;

 private:
  Shape shape_;
  Line arcs_;
  Line depths_;
};

/// For a strip of rows at y = −depth that wears evenly, so that its recession is one value. The whole strip
/// goes down with the surface.
class StripMover : public MeshMover<2> {
 public:
  StripMover(const Mesh<2>& mesh, Line depths) : MeshMover(mesh), depths_(std::move(depths)) {}

  [[nodiscard]] int surface_size() const override { return 1; }
  [[nodiscard]] double thickness() const override;
  [[nodiscard]] std::vector<Point<2>> receded_nodes(const Recession& recession) const override;
  void for_each_fibre(const Recession& before, const Recession& after,
                      const std::function<void(const Fibre&)>& visit) const override;

 protected:
  [[nodiscard]] Ray ray_through(const Point<2>& point, const Recession& recession) const override;

 private:
  Line depths_;
};

}  // namespace tribodamage::mesh
