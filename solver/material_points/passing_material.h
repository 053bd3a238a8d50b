#pragma once

#include "solver/material_points/track_material.h"

namespace tribodamage::solver {

/// The streamline: material that crosses the steady field once a period, and rests in between. Its own frame
/// is that which it has under the contact. Its damage varies only over its cross-section, so its grid is one
/// cell long, with three nodes for each of the section's.
template <int dim>
class PassingMaterial : public TrackMaterial<dim> {
 public:
  PassingMaterial(const Problem& problem, const MeshedBody<dim>& meshed, double length);

  [[nodiscard]] std::optional<std::vector<mesh::Point<dim>>> streamline(
      const mesh::Point<dim>& point) const override;
  [[nodiscard]] const mesh::MeshMover<dim>& mover() const override {
    return strip_mover_ ? *strip_mover_ : TrackMaterial<dim>::mover();
  }
  [[nodiscard]] const mesh::Line* section_depths() const override {
    return strip_mover_ ? &this->lines().depths : nullptr;
  }

 protected:
  /// A cycle may hold more or fewer than one pass.
  [[nodiscard]] double repeats(const CycleFields& fields) const override {
    return fields.period / fields.passage.period;
  }
  [[nodiscard]] Eigen::VectorXi points_of_nodes() const override;
  void trace(const CycleFields& fields, ExposureSums& sums) const override;

 private:
  std::unique_ptr<const mesh::MeshMover<dim>> strip_mover_;  ///< if the body's mesh follows its surface
};

}  // namespace tribodamage::solver
