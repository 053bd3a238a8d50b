#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <string>

namespace tribodamage::materials {

inline constexpr double gas_constant = 8.31446261815324;  // J/(mol K)

/// Zhurkov's thermokinetic rate, r = exp(−max(U − γσ, 0) / (R T)) / τ₀, unless it has `own_rate`.
struct Kinetics {
  double activation_energy = 0;            ///< U, J/mol
  double activation_volume = 0;            ///< γ, m³/mol
  double attempt_time = 1e-13;             ///< τ₀, s
  double critical_concentration = 1e17;    ///< P*, 1/m³; only scales the reported concentration
  std::optional<double> reference_volume;  ///< V₀, m³; without it there is no part life
  /// The least and the greatest in the tests that the constants were fitted to, in Pa and K.
  std::optional<std::array<double, 2>> stress_range;
  std::optional<std::array<double, 2>> temperature_range;
  /// A program's own law in place of Zhurkov's: r in 1/s, positive and finite. U, γ and τ₀ are then unused.
  /// Safe to call from several threads. It may throw BadInput.
  std::function<double(double stress, double temperature)> own_rate;
  std::string own_key;  ///< where the case file names that law, for messages

  /// Zhurkov's ln(r τ₀), never positive.
  [[nodiscard]] double exponent(double stress, double temperature) const {
    return -std::max(activation_energy - (activation_volume * stress), 0.0) / (gas_constant * temperature);
  }
  /// r, in 1/s.
  [[nodiscard]] double rate(double stress, double temperature) const {
    return own_rate ? own_rate(stress, temperature) : std::exp(exponent(stress, temperature)) / attempt_time;
  }
  /// The stress at which no barrier is left.
  [[nodiscard]] double athermal_stress() const {
    return own_rate ? INFINITY : activation_energy / activation_volume;
  }
  /// d ln r / dT, in 1/K.
  [[nodiscard]] double temperature_sensitivity(double stress, double temperature) const {
    return (own_rate ? own_log_slope(stress, temperature, 0, 1) : -exponent(stress, temperature)) /
           temperature;
  }
  /// d ln r / d ln σ.
  [[nodiscard]] double stress_sensitivity(double stress, double temperature) const {
    return own_rate ? own_log_slope(stress, temperature, 1, 0) : exponent_sensitivity(stress, temperature);
  }
  /// d `exponent` / d ln σ.
  [[nodiscard]] double exponent_sensitivity(double stress, double temperature) const {
    return stress < activation_energy / activation_volume
               ? activation_volume * stress / (gas_constant * temperature)
               : 0.0;
  }
  /// The slope of ln `own_rate` along a direction in (ln σ, ln T).
  [[nodiscard]] double own_log_slope(double stress, double temperature, double in_stress,
                                     double in_temperature) const {
    constexpr double step = 1e-6;
    const double next =
        own_rate(stress * (1 + (step * in_stress)), temperature * (1 + (step * in_temperature)));
    return std::log(next / own_rate(stress, temperature)) / step;
  }
};

}  // namespace tribodamage::materials
