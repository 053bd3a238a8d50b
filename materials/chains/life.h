#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

namespace tribodamage::materials {

enum class LifeFamily : std::uint8_t { normal, exponential, gamma, weibull, lognormal, tabulated };

std::string_view name_of(LifeFamily family);

/// The distribution of a life, in any one unit. Only a normal life can be negative.
struct Life {
  LifeFamily family = LifeFamily::exponential;
  double mean = 0;
  double deviation = 0;
  std::function<double(double)> failed;     ///< P(life ≤ x)
  std::function<double(double)> surviving;  ///< P(life > x), accurate where it is small
  std::function<double(double)> density;
  std::function<double(double)> quantile;
};

Life normal_life(double mean, double deviation);
Life gamma_life(double shape, double scale);
Life weibull_life(double shape, double scale);
Life lognormal_life(double median, double log_deviation);

/// Of any family but the tabulated one. An exponential life ignores the deviation.
/// A Weibull life needs a coefficient of variation from 0.001 to 100.
Life life_with_moments(LifeFamily family, double mean, double deviation);

enum class Interpolation : std::uint8_t { linear, monotone_cubic };

/// `lives` rise, and `probabilities` go from 0 to 1 without falling.
Life tabulated_life(std::vector<double> lives, std::vector<double> probabilities,
                    Interpolation interpolation);

}  // namespace tribodamage::materials
