#pragma once

#include "solver/fem/meshed_body.h"
#include "solver/material_points/material_grid.h"

namespace tribodamage::solver {

/// Material that stays where it is in the contact's frame. Its grid is the body's own mesh.
template <int dim>
class RestingMaterial : public MaterialGrid<dim> {
 public:
  explicit RestingMaterial(const MeshedBody<dim>& meshed) : meshed_(meshed) {}

  [[nodiscard]] const mesh::Mesh<dim>& mesh() const override { return meshed_.mesh; }
  [[nodiscard]] const Partition& partition() const override { return meshed_.partition; }
  [[nodiscard]] const mesh::Locator<dim>& locator() const override { return meshed_.locator; }
  [[nodiscard]] const PeakFinder<dim>& peaks() const override { return meshed_.peaks; }
  [[nodiscard]] mesh::Location<dim> locate(const mesh::Location<dim>& in_body) const override {
    return in_body;
  }
  [[nodiscard]] const mesh::Columns* columns() const override {
    return follows_wear(meshed_.body) ? &meshed_.columns : nullptr;
  }
  [[nodiscard]] CycleExposure expose(const CycleFields& fields) const override;

 protected:
  [[nodiscard]] const MeshedBody<dim>& meshed() const { return meshed_; }

 private:
  const MeshedBody<dim>& meshed_;
};

}  // namespace tribodamage::solver
