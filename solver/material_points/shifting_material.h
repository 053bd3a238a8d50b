#pragma once

#include "solver/material_points/resting_material.h"
#include "solver/material_points/track_material.h"

namespace tribodamage::solver {

/// The stroke: the material of a reciprocating body, whose own frame is that at the start of a cycle. It
/// keeps its damage on the body's own mesh, as that lies at the start of a cycle, and moves along the rows of
/// that mesh through the contact's field.
class ShiftingMaterial : public RestingMaterial<2> {
 public:
  using RestingMaterial::RestingMaterial;

 protected:
  [[nodiscard]] Eigen::VectorXi points_of_nodes() const override;
  void trace(const CycleFields& fields, ExposureSums& sums) const override;
};

/// The same for a mesh without rows. Its grid lies in the body, as that is at the start of a cycle.
template <int dim>
class SweptMaterial : public TrackMaterial<dim> {
 public:
  SweptMaterial(const Problem& problem, const MeshedBody<dim>& meshed);

 protected:
  [[nodiscard]] Eigen::VectorXi points_of_nodes() const override;
  void trace(const CycleFields& fields, ExposureSums& sums) const override;
};

}  // namespace tribodamage::solver
