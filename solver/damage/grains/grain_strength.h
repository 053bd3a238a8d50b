#pragma once

#include <vector>

#include "materials/chains/damage_chain.h"

namespace tribodamage::solver {

/// A chain's cumulative hazard Λ = −ln(1 − F), and the exposure that it takes to reach a given one.
class GrainStrength {
 public:
  explicit GrainStrength(const materials::DamageChain& chain);

  /// `cycle` matters only to the Bernoulli chain.
  [[nodiscard]] double hazard(double exposure, double cycle) const;
  /// The exposure at which the hazard has grown by this much since the start, over many cycles.
  [[nodiscard]] double exposure_to_gain(double gain) const;
  /// A little below the exposure at which the hazard reaches `level` over many cycles, and never above it.
  [[nodiscard]] double safe_exposure(double level) const;

 private:
  const materials::DamageChain& chain_;
  double initial_hazard_;
  std::vector<double> log_gains_;  ///< falling, at even steps of ln E
};

}  // namespace tribodamage::solver
