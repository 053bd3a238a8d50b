#pragma once

#include "solver/damage/resting_material.h"

namespace tribodamage::solver {

/// The material of a reciprocating body. It keeps its damage on the body's own mesh, as that lies at
/// the start of a cycle, and moves along the rows of that mesh through the contact's field.
class ShiftingMaterial : public RestingMaterial<2> {
 public:
  using RestingMaterial::RestingMaterial;

  [[nodiscard]] CycleExposure expose(const CycleFields& fields) const override;
};

}  // namespace tribodamage::solver
