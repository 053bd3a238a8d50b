#include "solver/damage/life/life_distribution.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "materials/base/infinity.h"

namespace tribodamage::solver {
namespace {

using materials::DamageChain;

/// Rates this close to the floor of exposure are no rates at all.
constexpr double least_rate = 1e10 * least_exposure;

/// Cycles close enough together that the exposure is nearly linear between them. They go on past the
/// run's end, where the point of greatest exposure may still change.
std::vector<double> sample_cycles(const ExposureHistory& history, double final_rate, const Ranks& ranks) {
  std::vector<double> cycles;
  const auto& records = history.records();
  const int most_parts = std::clamp(100 / static_cast<int>(records.size()), 2, 6);
  for (std::size_t i = 1; i < records.size(); ++i) {
    const int parts = ranks.any(records[i].rate != records[i - 1].rate) ? most_parts : 1;
    for (int part = 1; part <= parts; ++part) {
      cycles.push_back(std::lerp(records[i - 1].cycle, records[i].cycle, static_cast<double>(part) / parts));
    }
  }
  for (int power = -14; power <= 8 && final_rate > least_rate; ++power) {
    cycles.push_back(history.last().cycle + std::exp2(power / 2.0) / final_rate);
  }
  return cycles;
}

}  // namespace

double chain_cycle(const DamageChain& chain, double cycle) {
  return chain.kind() == materials::ChainKind::bernoulli ? std::floor(cycle) : cycle;
}

LifeDistribution::LifeDistribution(const DamageChain& chain, const ExposureHistory& history,
                                   const std::function<double(const Vector&)>& pick, const Ranks& ranks)
    : chain_(chain) {
  const double final_rate = pick(history.last().rate);
  Stretch next{.state = chain.initial()};
  double exposure = 0;
  for (const double sample : sample_cycles(history, final_rate, ranks)) {
    const double cycle = chain_cycle(chain, sample);
    if (cycle <= next.begin) {
      continue;
    }
    const double gained = std::max(0.0, pick(history.at(cycle)) - exposure);
    next.cycles = cycle - next.begin;
    next.rate = gained / next.cycles;
    stretches_.push_back(next);
    chain.advance(next.state, gained, next.cycles);
    next.begin = cycle;
    exposure += gained;
    if (DamageChain::mean_exposure_left(next.state) < 1e-14) {
      // Failure is certain, so later rates cannot matter.
      next.cycles = infinity;
      stretches_.push_back(next);
      return;
    }
  }
  next.cycles = infinity;
  next.rate = final_rate;
  stretches_.push_back(next);
}

/// While the chain survives it uses up its mean exposure left at the stretch's rate. So what it uses,
/// over that rate, is the mean number of cycles that it survives there.
double LifeDistribution::mean() const {
  double cycles = 0;
  for (std::size_t i = 0; i + 1 < stretches_.size(); ++i) {
    const Stretch& stretch = stretches_[i];
    const std::vector<double>& after = stretches_[i + 1].state;
    if (stretch.rate * stretch.cycles < 1e-7) {
      cycles += stretch.cycles * (1 - stretch.state.back());
    } else {
      cycles += (DamageChain::mean_exposure_left(stretch.state) - DamageChain::mean_exposure_left(after)) /
                stretch.rate;
    }
  }
  const Stretch& last = stretches_.back();
  return last.rate > least_rate ? cycles + DamageChain::mean_exposure_left(last.state) / last.rate : infinity;
}

double LifeDistribution::quantile(double probability) const {
  if (stretches_.front().state.back() >= probability) {
    return 0;
  }
  std::size_t i = 0;
  while (i + 1 < stretches_.size() && stretches_[i + 1].state.back() < probability) {
    ++i;
  }
  const Stretch& stretch = stretches_[i];
  if (stretch.rate <= least_rate) {
    return infinity;
  }
  constexpr double certain_exposure = 50;  // even a two-state chain survives it with probability 2e-22
  double too_few = 0;
  double enough = std::min(stretch.cycles, std::ceil(certain_exposure / stretch.rate));
  for (int halving = 0; halving < 200 && enough - too_few > 1e-12 * enough; ++halving) {
    const double middle = chain_cycle(chain_, (too_few + enough) / 2);
    if (middle <= too_few) {
      break;
    }
    std::vector<double> state = stretch.state;
    chain_.advance(state, stretch.rate * middle, middle);
    (state.back() >= probability ? enough : too_few) = middle;
  }
  return stretch.begin + enough;
}

}  // namespace tribodamage::solver
