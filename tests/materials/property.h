#pragma once

#include <cmath>

#include <rapidcheck.h>

// Generators for use inside rc::check, which CTest seeds.
namespace tribodamage::materials {

/// From `low` to `high`, both included, whatever size RapidCheck has reached.
inline int draw_integer(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

inline double draw_uniform(double low, double high) {
  constexpr int divisions = 1 << 30;
  return low + (high - low) * draw_integer(0, divisions) / divisions;
}

inline double draw_power_of_ten(double low, double high) {
  return std::pow(10.0, draw_uniform(low, high));
}

}  // namespace tribodamage::materials
