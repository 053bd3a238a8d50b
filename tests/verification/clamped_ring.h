#pragma once

#include <complex>
#include <vector>

#include "solver/problem/problem.h"

namespace tribodamage::solver::testing {

/// A traction that is a half-ellipse along the rim.
struct EllipticalTraction {
  double pressure = 0;  ///< at its centre, as is the shear
  double shear = 0;     ///< toward rising arcs
  double half_width = 0;
  double centre = 0;  ///< an arc
};

/// A ring in plane strain that is clamped on its bore, by the series of Kolosov and Muskhelishvili.
class ClampedRing {
 public:
  /// The series is long enough for a tenth of the first traction's half-width below the rim, and all beyond.
  ClampedRing(const materials::Material& material, double radius, double bore,
              const std::vector<EllipticalTraction>& tractions);

  /// Its x is along the rim, and its y outward.
  [[nodiscard]] materials::Stress stress(double arc, double depth) const;
  /// Zhurkov's rate of the von Mises stress over one turn, at the rim's speed.
  [[nodiscard]] double exposure_per_turn(double depth, double speed, double temperature) const;
  /// Under the rim.
  [[nodiscard]] double greatest_exposure_per_turn(double speed, double temperature) const;

 private:
  using Complex = std::complex<double>;

  /// Of zᵏ in Φ and in z² Ψ, where z is in units of the radius.
  struct Term {
    Complex phi;
    Complex psi;
  };

  materials::Material material_;
  double radius_;
  double half_width_;
  std::vector<Term> rising_;   ///< k = 0, 1, …
  std::vector<Term> falling_;  ///< k = −1, −2, …, while they matter near the rim
};

}  // namespace tribodamage::solver::testing
