#pragma once

#include "solver/material_points/track_material.h"

namespace tribodamage::solver {

/// Material that crosses the steady field once a period, and rests unstressed at its bulk temperature
/// in between. Its damage varies only over its cross-section, so its grid is one cell long, with three
/// nodes for each of the section's.
template <int dim>
class PassingMaterial : public TrackMaterial<dim> {
 public:
  PassingMaterial(const Problem& problem, const MeshedBody<dim>& meshed, double length)
      : TrackMaterial<dim>(problem, meshed,
                           {{-length / 2, 0, length / 2}, meshed.layout.across, meshed.layout.depths}) {}

  [[nodiscard]] std::optional<std::vector<mesh::Point<dim>>> streamline(
      const mesh::Point<dim>& point) const override;
  [[nodiscard]] const mesh::Line* section_depths() const override {
    return follows_wear(this->meshed().body) ? &this->lines().depths : nullptr;
  }
  [[nodiscard]] CycleExposure expose(const CycleFields& fields) const override;
};

}  // namespace tribodamage::solver
