#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace tribodamage::materials {

/// The mean over [0, 1] of exp(f), where f is the parabola through three values at 0, ½ and 1.
/// The relative error is below 1e-5, however narrow the spike.
double mean_exponential(const std::array<double, 3>& exponents);

/// With f(s) = middle + slope·s + bend·s² for s from −½ to ½: whether the series below is good to 1e-5.
[[gnu::always_inline]] inline bool is_gentle(double slope, double bend) {
  return std::max(std::abs(slope), 4 * std::abs(bend)) < 4;
}

/// ∫ exp(slope·s + bend·s²) ds = Σ slope^2j / (2j)! · bend^k / k! · ∫ s^2(j + k) ds.
[[gnu::always_inline]] inline double gentle_mean(double slope, double bend) {
  constexpr int slope_terms = 6;
  constexpr int bend_terms = 5;
  static constexpr auto coefficients = [] {
    std::array<std::array<double, bend_terms>, slope_terms> table{};
    double of_slope = 1;
    for (int j = 0; j < slope_terms; ++j, of_slope /= 4 * (2 * j - 1) * (2 * j)) {
      double of_both = of_slope;
      for (int k = 0; k < bend_terms; ++k, of_both /= 4 * k) {
        table[j][k] = of_both / (2 * (j + k) + 1);
      }
    }
    return table;
  }();
  const double square = slope * slope;
  double sum = 0;
#pragma GCC unroll 6
  for (int j = slope_terms - 1; j >= 0; --j) {
    double inner = coefficients[j][bend_terms - 1];
#pragma GCC unroll 4
    for (int k = bend_terms - 2; k >= 0; --k) {
      inner = inner * bend + coefficients[j][k];
    }
    sum = j == slope_terms - 1 ? inner : sum * square + inner;
  }
  return sum;
}

/// The stress at the exposure's centroid in the piece, (coth(s/2) − 2/s) / 2 for a slope s, to 3 %.
[[gnu::always_inline]] inline double centroid_stress(const std::array<const double*, 3>& stress, int i,
                                                     double slope) {
  const auto roughly = static_cast<float>(slope);
  const double centroid = roughly / (4 + std::sqrt(64 + 4 * roughly * roughly));
  return stress[1][i] + centroid * (stress[2][i] - stress[0][i]);
}

/// The greatest of a peak so far and three samples of point `i`.
[[gnu::always_inline]] inline double peak_of(double peak, const std::array<const double*, 3>& samples,
                                             int i) {
  // std::max's references hinder the vectoriser.
  const auto greater = [](double a, double b) { return a > b ? a : b; };
  return greater(greater(samples[0][i], peak), greater(samples[1][i], samples[2][i]));
}

}  // namespace tribodamage::materials
