#pragma once

#include "solver/damage/material_grid.h"
#include "solver/meshed_body.h"

namespace tribodamage::solver {

/// Material that crosses the steady field once a period, and rests unstressed at its bulk temperature
/// in between. Its damage varies only with depth, so its grid is a strip one cell long.
class PassingMaterial : public MaterialGrid<2> {
 public:
  PassingMaterial(const Problem& problem, const MeshedBody<2>& meshed, double length);

  [[nodiscard]] const mesh::Mesh<2>& mesh() const override { return strip_; }
  [[nodiscard]] const mesh::Locator<2>& locator() const override { return locator_; }
  [[nodiscard]] const PeakFinder<2>& peaks() const override { return peaks_; }
  [[nodiscard]] double stretch(const mesh::Point<2>& point) const override;
  [[nodiscard]] mesh::Location<2> locate(const mesh::Location<2>& in_body) const override;
  [[nodiscard]] std::optional<std::vector<mesh::Point<2>>> streamline(double depth) const override;
  [[nodiscard]] const mesh::Line* section_depths() const override { return &meshed_.layout.depths; }
  [[nodiscard]] CycleExposure expose(const CycleFields& fields) const override;

 private:
  [[nodiscard]] std::vector<mesh::Point<2>> points_at(double depth) const;

  const Problem& problem_;
  const MeshedBody<2>& meshed_;

  mesh::Mesh<2> strip_;
  mesh::Locator<2> locator_;
  PeakFinder<2> peaks_;
  SparseRows along_streamlines_;  ///< samples the body's fields, all depths of one arc after another
};

}  // namespace tribodamage::solver
