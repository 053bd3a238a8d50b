#pragma once

#include "materials/material.h"
#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// A body's material at each node of its mesh.
struct NodalProperties {
  NodalProperties(materials::Material material, const Vector& temperature);

  /// The greatest relative difference in any property.
  [[nodiscard]] double difference_from(const NodalProperties& other) const;

  Vector lambda;
  Vector mu;
  Vector beta;  ///< the pressure per kelvin when fully constrained
  Vector conductivity;
  Vector heat_capacity;  ///< per volume
};

}  // namespace tribodamage::solver
