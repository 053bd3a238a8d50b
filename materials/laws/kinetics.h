#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>

namespace tribodamage::materials {

inline constexpr double gas_constant = 8.31446261815324;  // J/(mol K)

class PointLaw;

/// How a material takes damage: at Zhurkov's rate, r = exp(−max(U − γσ, 0) / (R T)) / τ₀, unless it has a
/// `law`.
struct Kinetics {
  double activation_energy = 0;            ///< U, J/mol
  double activation_volume = 0;            ///< γ, m³/mol
  double attempt_time = 1e-13;             ///< τ₀, s
  double critical_concentration = 1e17;    ///< P*, 1/m³; only scales the reported concentration
  std::optional<double> reference_volume;  ///< V₀, m³; without it there is no part life
  /// The least and the greatest in the tests that the constants were fitted to, in Pa and K.
  std::optional<std::array<double, 2>> stress_range;
  std::optional<std::array<double, 2>> temperature_range;
  /// In place of Zhurkov's. U, γ and τ₀ are then unused, and so are the functions below: see `law_of`.
  std::shared_ptr<const PointLaw> law;

  /// ln(r τ₀), never positive.
  [[nodiscard]] double exponent(double stress, double temperature) const {
    return -std::max(activation_energy - (activation_volume * stress), 0.0) / (gas_constant * temperature);
  }
  /// r, in 1/s.
  [[nodiscard]] double rate(double stress, double temperature) const {
    return std::exp(exponent(stress, temperature)) / attempt_time;
  }
  /// The stress at which no barrier is left.
  [[nodiscard]] double athermal_stress() const { return activation_energy / activation_volume; }
  /// d ln r / d ln σ.
  [[nodiscard]] double stress_sensitivity(double stress, double temperature) const {
    return stress < athermal_stress() ? activation_volume * stress / (gas_constant * temperature) : 0.0;
  }
};

}  // namespace tribodamage::materials
