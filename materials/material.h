#pragma once

#include <optional>
#include <string>
#include <vector>

#include "materials/laws/kinetics.h"
#include "materials/laws/wear.h"

namespace tribodamage::materials {

/// An isotropic, linear material in SI. A property that the case does not use is zero.
struct Material {
  /// A property that depends on temperature. Its member holds the value at the ambient one.
  struct TemperatureLaw {
    double Material::*property;
    Quantity value;
  };

  std::string name;
  std::string source;         ///< where the constants come from, in the user's words
  bool illustrative = false;  ///< the constants show the method, and describe no real material
  double youngs_modulus = 0;
  double poissons_ratio = 0;
  double density = 0;
  double conductivity = 0;
  double specific_heat = 0;
  double thermal_expansion = 0;  ///< the mean from the ambient temperature
  std::vector<TemperatureLaw> temperature_laws;
  std::optional<Quantity> yield_strength;
  std::optional<Kinetics> kinetics;
  std::optional<Wear> wear;
  std::optional<Quantity> restoration_rate;  ///< m/s

  void bring_to(double temperature) {
    for (const auto& [property, value] : temperature_laws) {
      this->*property = value({.temperature = temperature});
    }
  }

  [[nodiscard]] double shear_modulus() const { return youngs_modulus / (2 * (1 + poissons_ratio)); }
  [[nodiscard]] double lame_lambda() const {
    return 2 * shear_modulus() * poissons_ratio / (1 - (2 * poissons_ratio));
  }
  [[nodiscard]] double plane_strain_modulus() const {
    return youngs_modulus / (1 - (poissons_ratio * poissons_ratio));
  }
  /// The pressure per kelvin in a fully constrained material, E α / (1 − 2ν).
  [[nodiscard]] double thermal_stress_modulus() const {
    return youngs_modulus * thermal_expansion / (1 - (2 * poissons_ratio));
  }
  [[nodiscard]] double heat_capacity() const { return density * specific_heat; }
};

}  // namespace tribodamage::materials
