#include "solver/damage/grains/grain_strength.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

#include "materials/base/infinity.h"

namespace tribodamage::solver {
namespace {

using materials::DamageChain;

constexpr double greatest_log_exposure = 25;
constexpr double log_step = 0.002;
constexpr double least_gain = 1e-40;

/// Of the Poisson chain, where its survival e^−m Σ P(more than k steps are needed) m^k / k! underflows.
double far_hazard(const std::vector<double>& initial, double exposure) {
  const int last = static_cast<int>(initial.size()) - 1;
  const double mean = last * exposure;
  std::vector<double> up_to(initial.size());
  std::partial_sum(initial.begin(), initial.end(), up_to.begin());
  double log_sum = -infinity;
  double log_power = 0;
  for (int steps = 0; steps < last && up_to[last - 1 - steps] > 0; ++steps) {
    const double log_term = log_power + std::log(up_to[last - 1 - steps]);
    log_sum = std::max(log_sum, log_term) + std::log1p(std::exp(-std::abs(log_sum - log_term)));
    log_power += std::log(mean / (steps + 1));
  }
  return std::isfinite(mean) ? mean - log_sum : infinity;
}

/// A grain much smaller than the reference volume outlives a survival that a double can hold.
double hazard_of(const DamageChain& chain, double exposure, double cycle) {
  constexpr double near_underflow = 650;
  const double hazard = -chain.log_survival(exposure, cycle);
  const bool is_poisson =
      chain.kind() == materials::ChainKind::poisson || (chain.states() - 1) * exposure < 1e-3 * cycle;
  return hazard > near_underflow && is_poisson ? far_hazard(chain.initial(), exposure) : hazard;
}

/// The chain, given that it does not start as failed.
DamageChain sound_at_first(const DamageChain& chain) {
  std::vector<double> initial = chain.initial();
  initial.back() = 0;
  if (std::ranges::max(initial) == 0) {
    initial.front() = 1;
  }
  return {materials::ChainKind::poisson, std::move(initial)};
}

}  // namespace

GrainStrength::GrainStrength(const DamageChain& chain)
    : chain_(chain), initial_hazard_(-chain.log_survival(0, 0)) {
  const DamageChain sound = sound_at_first(chain);
  for (double gain = infinity; gain > least_gain;) {
    const double log_value = greatest_log_exposure - log_step * static_cast<double>(log_gains_.size());
    gain = hazard_of(sound, std::exp(log_value), infinity);
    log_gains_.push_back(std::log(std::max(gain, std::numeric_limits<double>::min())));
  }
}

double GrainStrength::hazard(double exposure, double cycle) const {
  return hazard_of(chain_, exposure, cycle);
}

double GrainStrength::exposure_to_gain(double gain) const {
  const double log_gain = std::clamp(std::log(gain), log_gains_.back(), log_gains_.front());
  const auto below = std::lower_bound(log_gains_.begin() + 1, log_gains_.end(), log_gain, std::greater{});
  const double back = (log_gain - *below) / (*std::prev(below) - *below);
  return std::exp(greatest_log_exposure -
                  log_step * (static_cast<double>(below - log_gains_.begin()) - back));
}

double GrainStrength::safe_exposure(double level) const {
  const double gain = level * (1 - 1e-12) - initial_hazard_;
  return gain > least_gain ? exposure_to_gain(gain) * (1 - log_step) : 0;
}

}  // namespace tribodamage::solver
