#pragma once

#include <span>

namespace tribodamage::materials {

/// The rates of a birth-and-death chain over a time t from 0 to 1. Its last state absorbs.
struct BirthDeathRates {
  double up = 0;  ///< from state j: (up + up_per_state·j) / (1 + fading·t)
  double up_per_state = 0;
  double fading = 0;
  double down = 0;  ///< from state j > 0: down + down_per_state·j
  double down_per_state = 0;
};

/// Takes a distribution from t = 0 to 1 by Kolmogorov's equations, to 10⁻⁶ or better.
/// The cost grows no faster than the logarithm of the rates.
void solve_kolmogorov(const BirthDeathRates& rates, std::span<double> state);

}  // namespace tribodamage::materials
