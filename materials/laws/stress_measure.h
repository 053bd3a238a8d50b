#pragma once

#include <array>
#include <cstdint>

namespace tribodamage::materials {

/// xx yy zz xy yz xz, tension positive.
using Stress = std::array<double, 6>;

enum class StressMeasure : std::uint8_t { von_mises, max_shear, max_principal };

double von_mises(const Stress& stress);

/// Largest first.
std::array<double, 3> principal_stresses(const Stress& stress);

/// The scalar that drives damage: von Mises, twice the largest shear, or the largest tension.
double equivalent_stress(StressMeasure measure, const Stress& stress);

}  // namespace tribodamage::materials
