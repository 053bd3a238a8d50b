#pragma once

#include "solver/material_points/resting_material.h"
#include "solver/material_points/track_material.h"

namespace tribodamage::solver {

/// The material of a reciprocating body. It keeps its damage on the body's own mesh, as that lies at
/// the start of a cycle, and moves along the rows of that mesh through the contact's field.
class ShiftingMaterial : public RestingMaterial<2> {
 public:
  using RestingMaterial::RestingMaterial;

  [[nodiscard]] CycleExposure expose(const CycleFields& fields) const override;
};

/// The same for a mesh without rows. Its grid lies in the body, as that is at the start of a cycle.
template <int dim>
class SweptMaterial : public TrackMaterial<dim> {
 public:
  SweptMaterial(const Problem& problem, const MeshedBody<dim>& meshed);

  [[nodiscard]] CycleExposure expose(const CycleFields& fields) const override;
};

}  // namespace tribodamage::solver
