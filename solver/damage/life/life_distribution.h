#pragma once

#include <functional>
#include <vector>

#include "materials/chains/damage_chain.h"
#include "solver/damage/exposure/exposure_history.h"

namespace tribodamage::solver {

/// The last cycle up to `cycle` at which the chain has a state: the Bernoulli chain moves once a cycle.
double chain_cycle(const materials::DamageChain& chain, double cycle);

/// The distribution of the cycle at which one chain fails, under an exposure that follows a history.
class LifeDistribution {
 public:
  /// `pick` takes the exposures of the history's nodes to the one that drives the chain. `ranks` share them.
  LifeDistribution(const materials::DamageChain& chain, const ExposureHistory& history,
                   const std::function<double(const Vector&)>& pick, const Ranks& ranks = {});

  /// Infinite if the rate is too small for a double to hold.
  [[nodiscard]] double mean() const;
  /// The first cycle at which the failure probability reaches `probability`.
  [[nodiscard]] double quantile(double probability) const;

 private:
  /// A stretch of cycles at a constant rate. The last one never ends.
  struct Stretch {
    double begin = 0;
    double cycles = 0;
    double rate = 0;
    std::vector<double> state;  ///< at its beginning
  };

  const materials::DamageChain& chain_;
  std::vector<Stretch> stretches_;
};

}  // namespace tribodamage::solver
