#pragma once

#include "solver/damage/material_grid.h"
#include "solver/meshed_body.h"

namespace tribodamage::solver {

/// Material that crosses the steady field once a period, and rests unstressed at its bulk temperature
/// in between. Its damage varies only over its cross-section, so its grid is one cell long, with three
/// nodes for each of the section's.
template <int dim>
class PassingMaterial : public MaterialGrid<dim> {
 public:
  PassingMaterial(const Problem& problem, const MeshedBody<dim>& meshed, double length);

  [[nodiscard]] const mesh::Mesh<dim>& mesh() const override { return strip_; }
  [[nodiscard]] const mesh::Locator<dim>& locator() const override { return locator_; }
  [[nodiscard]] const PeakFinder<dim>& peaks() const override { return peaks_; }
  [[nodiscard]] double stretch(const mesh::Point<dim>& point) const override;
  [[nodiscard]] mesh::Location<dim> locate(const mesh::Location<dim>& in_body) const override;
  [[nodiscard]] std::optional<std::vector<mesh::Point<dim>>> streamline(
      const mesh::Point<dim>& point) const override;
  [[nodiscard]] const mesh::Line* section_depths() const override {
    return follows_wear(meshed_.body) ? &meshed_.layout.depths : nullptr;
  }
  [[nodiscard]] CycleExposure expose(const CycleFields& fields) const override;

 private:
  /// Where a point of the grid is when it has come to an arc.
  [[nodiscard]] mesh::Point<dim> in_body(mesh::Point<dim> point, double arc) const;

  const Problem& problem_;
  const MeshedBody<dim>& meshed_;
  mesh::Mesh<dim> strip_;
  mesh::Locator<dim> locator_;
  PeakFinder<dim> peaks_;
  SparseRows along_streamlines_;  ///< samples the body's fields, the whole section at one arc after another
};

}  // namespace tribodamage::solver
