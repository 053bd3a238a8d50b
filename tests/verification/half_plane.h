#pragma once

#include "solver/problem/problem.h"

// Closed forms for a cylinder on a half-plane.
namespace tribodamage::solver::testing {

/// The lower body of a pair with constant load and friction. It moves to +x.
class HalfPlane {
 public:
  explicit HalfPlane(const Problem& problem);

  [[nodiscard]] double half_width() const { return half_width_; }
  [[nodiscard]] double peak_pressure() const { return peak_pressure_; }
  /// McEwen's stresses.
  [[nodiscard]] materials::Stress stress(double x, double depth) const;
  /// Jaeger's moving band, with all the heat of friction going into this body.
  [[nodiscard]] double temperature_rise(double x, double depth) const;
  [[nodiscard]] double peak_temperature_rise() const;
  /// Zhurkov's rate over one period.
  [[nodiscard]] double exposure_per_cycle(double depth) const;
  [[nodiscard]] double hot_spot_life() const;

 private:
  const Problem& problem_;
  const materials::Material& material_;
  double friction_;
  double half_width_;
  double peak_pressure_;
};

}  // namespace tribodamage::solver::testing
