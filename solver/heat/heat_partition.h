#pragma once

#include <array>
#include <optional>
#include <vector>

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// How frictional heat enters two bodies, upper then lower, at the points of their interface.
struct PartitionRule {
  /// Of the heat released, before any flows across; a half if absent. With neither a share nor a
  /// conductance, touching points have equal temperatures.
  std::optional<Vector> share_to_lower;
  std::optional<Vector> conductance;
};

/// One body's surface: θ = unheated_rise + resistance × flux.
struct ThermalSurface {
  const Matrix& resistance;
  const Vector& unheated_rise;
  /// The body's matrix cools its whole surface by this coefficient, so covered points get that heat back.
  const Vector& convection;
};

/// The fluxes that load the bodies (m upper, then m lower) = per_heat × released + offset.
struct HeatPartition {
  Matrix per_heat;
  Vector offset;
};

/// Heat is released, and crosses between the bodies, only at the `touching` points.
HeatPartition partition_heat(const std::array<ThermalSurface, 2>& surfaces, const PartitionRule& rule,
                             const std::vector<int>& touching);

}  // namespace tribodamage::solver
