#include "materials/chains/damage_chain.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "materials/chains/step_count.h"

namespace tribodamage::materials {
namespace {

StepCount count_steps(ChainKind kind, int last, double exposure, double cycles) {
  const double mean = last * exposure;
  if (kind == ChainKind::poisson || std::isinf(cycles)) {
    return StepCount::poisson(mean);
  }
  const double trials = std::floor(cycles);
  if (trials == 0) {
    return StepCount::poisson(0);
  }
  const double chance = std::min(mean / cycles, 1.0);
  // So small a chance may have lost digits to underflow, and gives one step at the most.
  if (chance < 1e-200) {
    return StepCount::poisson(mean * (trials / cycles));
  }
  return StepCount::binomial(trials, chance, 1 - chance);
}

/// The probabilities of having failed and of not having failed, each summed from its own terms.
StepCount::Tails fate(const std::vector<double>& initial, const StepCount& count) {
  const int last = static_cast<int>(initial.size()) - 1;
  StepCount::Tails sum;
  for (int start = 0; start <= last; ++start) {
    if (initial[start] > 0) {
      const StepCount::Tails tails = count.tails(last - start);
      sum.reached += initial[start] * tails.reached;
      sum.short_of += initial[start] * tails.short_of;
    }
  }
  return sum;
}

}  // namespace

DamageChain::DamageChain(ChainKind kind, std::vector<double> initial)
    : kind_(kind), initial_(std::move(initial)) {
  const double total = std::accumulate(initial_.begin(), initial_.end(), 0.0);
  if (initial_.size() < 2 || !(total > 0) || std::isinf(total) || std::ranges::min(initial_) < 0) {
    throw std::invalid_argument("a damage chain needs the probabilities of two states or more");
  }
  // Typed probabilities sum to 1 only as far as their digits go.
  for (double& probability : initial_) {
    probability /= total;
  }
}

void DamageChain::advance(std::span<double> state, double exposure, double cycles) const {
  if (state.size() != initial_.size()) {
    throw std::invalid_argument("the state does not belong to this damage chain");
  }
  const int last = states() - 1;
  std::vector<double> steps(state.size());
  count_steps(kind_, last, exposure, cycles).fill(steps);

  // From state i it takes last − i steps or more to fail. The sum only grows, so nothing cancels.
  double enough_steps = 0;
  for (int from = 0; from < last; ++from) {
    enough_steps += steps[last - from];
    state[last] += state[from] * enough_steps;
  }
  state[last] = std::min(state[last], 1.0);

  // Downward, so that each state is spread before anything is added to it.
  for (int from = last - 1; from >= 0; --from) {
    const double probability = state[from];
    if (probability == 0) {
      continue;
    }
    state[from] = probability * steps[0];
    for (int to = from + 1; to < last; ++to) {
      state[to] += probability * steps[to - from];
    }
  }
}

double DamageChain::failure_probability(double exposure, double cycles) const {
  return std::min(fate(initial_, count_steps(kind_, states() - 1, exposure, cycles)).reached, 1.0);
}

double DamageChain::log_survival(double exposure, double cycles) const {
  const auto [failed, surviving] = fate(initial_, count_steps(kind_, states() - 1, exposure, cycles));
  if (failed < 0.5) {
    return std::log1p(-failed);
  }
  if (surviving > 1e-200) {
    return std::log(surviving);
  }
  // So far into the tail only the earliest state can have survived, by taking one step too few.
  const auto start = std::ranges::find_if(initial_, [](double probability) { return probability > 0; });
  const int steps = static_cast<int>(initial_.end() - start) - 1;
  return steps == 0
             ? -std::numeric_limits<double>::infinity()
             : std::log(*start) + count_steps(kind_, states() - 1, exposure, cycles).log_far_short_of(steps);
}

double DamageChain::mean_exposure_left(std::span<const double> state) {
  const std::size_t last = state.size() - 1;
  double steps_left = 0;
  for (std::size_t i = 0; i < last; ++i) {
    steps_left += state[i] * static_cast<double>(last - i);
  }
  return steps_left / static_cast<double>(last);
}

double DamageChain::damage(std::span<const double> state) {
  const std::size_t last = state.size() - 1;
  double steps_taken = 0;
  for (std::size_t i = 1; i <= last; ++i) {
    steps_taken += state[i] * static_cast<double>(i);
  }
  return std::min(steps_taken / static_cast<double>(last), 1.0);
}

}  // namespace tribodamage::materials
