#pragma once

#include "solver/fem/meshed_body.h"
#include "solver/material_points/material_grid.h"

namespace tribodamage::solver {

/// The fixed path: material that stays where it is in the contact's frame. Its grid is the body's own mesh.
template <int dim>
class RestingMaterial : public MaterialGrid<dim> {
 public:
  using MaterialGrid<dim>::MaterialGrid;

  [[nodiscard]] const mesh::Mesh<dim>& mesh() const override { return this->meshed().mesh; }
  [[nodiscard]] const Partition& partition() const override { return this->meshed().partition; }
  [[nodiscard]] const mesh::Locator<dim>& locator() const override { return this->meshed().locator; }
  [[nodiscard]] const PeakFinder<dim>& peaks() const override { return this->meshed().peaks; }
  [[nodiscard]] mesh::Location<dim> locate(const mesh::Location<dim>& in_body) const override {
    return in_body;
  }
  [[nodiscard]] const mesh::MeshMover<dim>& mover() const override { return *this->meshed().mover; }

 protected:
  [[nodiscard]] Eigen::VectorXi points_of_nodes() const override;
  void trace(const CycleFields& fields, ExposureSums& sums) const override;
};

}  // namespace tribodamage::solver
