#pragma once

#include <cstdint>
#include <vector>

#include "materials/chains/life.h"

namespace tribodamage::postproc {

/// Karimkhodjaev's renewal process: a part is replaced or repaired at once whenever it fails.
struct Renewal {
  materials::Life life;    ///< of a new part
  double restoration = 1;  ///< η. It scales a repaired part's life, but only the mean of a normal one
  bool first_life_is_new = true;
};

/// The failures of one part and its successors up to some time.
struct FailureCount {
  std::vector<double> at_least;  ///< F₁, F₂, …: the chances of at least 1, 2, … failures
  double flow = 0;               ///< ω

  /// Ω.
  [[nodiscard]] double mean() const;
};

/// Throws BadInput if `time` holds too many lives, and NoConvergence.
FailureCount failures_by(const Renewal& renewal, double time);

/// The distribution of a number of failures. Tails below 10⁻¹⁴ are cut.
struct Demand {
  std::int64_t least = 0;
  std::vector<double> probabilities;  ///< of `least` failures, one more, …

  /// The chance that `stock` spares suffice.
  [[nodiscard]] double covered_by(std::int64_t stock) const;
  /// The fewest spares that suffice with that chance.
  [[nodiscard]] std::int64_t stock_for(double confidence) const;
};

/// Of `fleet` independent parts.
Demand fleet_demand(const FailureCount& one, int fleet);

/// The mean is at most 10⁹.
Demand poisson_demand(double mean);

}  // namespace tribodamage::postproc
