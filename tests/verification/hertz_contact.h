#pragma once

#include <array>

namespace tribodamage::solver::testing {

/// Hertz's contact of two bodies of one material, given by its size and pressure.
struct HertzContact {
  std::array<double, 2> semi_axes{};  ///< along x and y; the second is 0 for a line contact
  double peak_pressure = 0;
  double youngs_modulus = 210e9;
  double poissons_ratio = 0.3;

  [[nodiscard]] bool is_line() const { return semi_axes[1] == 0; }
  [[nodiscard]] double minor() const;
  [[nodiscard]] double major() const;
  /// Per length, for a line contact.
  [[nodiscard]] double load() const;
  /// The sum of both bodies', along x and y.
  [[nodiscard]] std::array<double, 2> curvatures() const;
  /// Under the middle of the contact.
  [[nodiscard]] double von_mises(double depth) const;
  [[nodiscard]] double peak_von_mises() const;
};

}  // namespace tribodamage::solver::testing
