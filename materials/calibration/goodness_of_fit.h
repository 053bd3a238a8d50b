#pragma once

#include <optional>
#include <vector>

#include "materials/calibration/life_fit.h"

namespace tribodamage::materials {

/// Kaplan and Meier's estimate of the failure probability, on both sides of its jump at a failure.
struct EmpiricalStep {
  double life = 0;
  double before = 0;
  double after = 0;
};

std::vector<EmpiricalStep> kaplan_meier(std::vector<LifeTest> tests);

struct GoodnessOfFit {
  double distance = 0;  ///< Kolmogorov's: the greatest gap between the law and the estimate above
  /// How often a sample of the law, censored and fitted in the same way, lies as far from its own fit.
  /// Absent for more than 2,000 tests, or run-outs at more than 50 different lives.
  std::optional<double> p_value;
};

/// `life` was fitted to `tests`. The samples are seeded, so the answer repeats.
GoodnessOfFit goodness_of_fit(const std::vector<LifeTest>& tests, const Life& life, int samples = 199);

}  // namespace tribodamage::materials
