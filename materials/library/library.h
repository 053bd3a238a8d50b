#pragma once

#include <array>
#include <span>
#include <string_view>

namespace tribodamage::materials {

/// The properties that the library holds, as a case file names them, with their SI units.
inline constexpr std::array<std::array<std::string_view, 2>, 7> library_properties{{
    {"youngs_modulus", "Pa"},
    {"poissons_ratio", ""},
    {"density", "kg/m^3"},
    {"conductivity", "W/(m K)"},
    {"specific_heat", "J/(kg K)"},
    {"thermal_expansion", "1/K"},
    {"yield_strength", "Pa"},
}};

/// Typical values at room temperature. It has no kinetic or wear constants: those belong to a batch and a
/// pair, and come from `fit`.
struct LibraryMaterial {
  struct Value {
    double value = 0;
    std::string_view source;  ///< empty if the library lacks this value
  };

  std::string_view name;
  std::string_view description;
  std::array<Value, library_properties.size()> values;
};

std::span<const LibraryMaterial> material_library();

}  // namespace tribodamage::materials
