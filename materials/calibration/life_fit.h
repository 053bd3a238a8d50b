#pragma once

#include <array>
#include <vector>

#include "materials/calibration/statistics.h"
#include "materials/chains/life.h"

namespace tribodamage::materials {

struct LifeTest {
  double life = 0;
  bool run_out = false;
};

struct LifeFit {
  Life life;
  /// Gamma: the mean and the shape. Weibull: the scale and the shape. Lognormal: the median and the deviation
  /// of the logarithm. Normal: the mean and the deviation.
  std::array<Estimate, 2> parameters;
  double log_likelihood = 0;
};

/// By greatest likelihood, with intervals from its profile. The family is one of those four.
/// Throws BadInput for fewer than three failures, or failures that do not scatter.
LifeFit fit_life(const std::vector<LifeTest>& tests, LifeFamily family);

/// The same law, without the cost of the intervals.
Life likeliest_life(const std::vector<LifeTest>& tests, LifeFamily family);

}  // namespace tribodamage::materials
