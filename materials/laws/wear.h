#pragma once

#include <cstdint>

#include "materials/base/quantity.h"

namespace tribodamage::materials {

enum class WearLaw : std::uint8_t { archard, energy };

/// Archard: depth = k·p·slip. Energy law: depth = α·|shear|·slip.
struct Wear {
  WearLaw law = WearLaw::archard;
  Quantity coefficient;  ///< k or α, m³/(N m) = 1/Pa

  /// Depth worn per unit of pressure and of slip, where the surface slips against `friction`.
  [[nodiscard]] double depth_per_pressure_and_slip(const Conditions& conditions, double friction) const {
    return coefficient(conditions) * (law == WearLaw::energy ? friction : 1.0);
  }
};

}  // namespace tribodamage::materials
