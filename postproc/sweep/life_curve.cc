#include "postproc/sweep/life_curve.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "materials/base/infinity.h"
#include "materials/calibration/statistics.h"

namespace tribodamage::postproc {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
/// A run's tables go from 1e-6 to 1 − 1e-6. One that comes this near an end has only its tail left.
constexpr double tail = 1e-5;
/// Relative: two rows so close together make a step.
constexpr double instant = 1e-12;

/// The ordinate of Weibull paper.
double log_hazard(double probability) {
  return std::log(-std::log1p(-probability));
}

}  // namespace

double LifeCurve::at(double cycle) const {
  const std::size_t next = std::ranges::upper_bound(cycles, cycle) - cycles.begin();
  if (next == 0) {
    return 0;
  }
  const double from = cycles[next - 1];
  const double low = probabilities[next - 1];
  if (next == cycles.size()) {
    return low > 1 - tail ? 1 : low;
  }
  const double high = probabilities[next];
  if (from == 0 || low == 0 || high == 1) {
    return std::lerp(low, high, (cycle - from) / (cycles[next] - from));
  }
  // A life is nearly a straight line on Weibull paper.
  const double share = std::log1p((cycle - from) / from) / std::log1p((cycles[next] - from) / from);
  return -std::expm1(-std::exp(std::lerp(log_hazard(low), log_hazard(high), share)));
}

double LifeCurve::mean() const {
  if (at(infinity) < 1) {
    return std::isinf(known_until) ? infinity : undefined;
  }
  double survived = cycles.front();  // ∫ (1 − F) dn, by Simpson's rule
  for (std::size_t i = 1; i < cycles.size(); ++i) {
    const double middle = at(cycles[i - 1] / 2 + cycles[i] / 2);
    survived +=
        (cycles[i] - cycles[i - 1]) * (1 - (probabilities[i - 1] + 4 * middle + probabilities[i]) / 6);
  }
  return survived;
}

LifeCurve first_failure(const std::vector<LifeCurve>& ways) {
  std::vector<double> cycles;
  for (const LifeCurve& way : ways) {
    cycles.insert(cycles.end(), way.cycles.begin(), way.cycles.end());
    if (!way.cycles.empty() && way.probabilities.front() > tail) {
      cycles.push_back(way.cycles.front() * (1 - instant));
    }
  }
  std::ranges::sort(cycles);
  cycles.erase(std::ranges::unique(cycles).begin(), cycles.end());
  LifeCurve first;
  for (const double cycle : cycles) {
    double failed = 0;
    for (const LifeCurve& way : ways) {
      failed = std::lerp(failed, 1.0, way.at(cycle));
    }
    first.cycles.push_back(cycle);
    first.probabilities.push_back(failed);
    if (failed == 1) {
      break;
    }
  }
  return first;
}

LifeMixture::LifeMixture(std::vector<const LifeCurve*> samples) : samples_(std::move(samples)) {
  const auto note = [&](double cycle) {
    if (cycle > 0 && cycle < infinity) {
      first_ = std::min(first_, cycle);
      last_ = std::max(last_, cycle);
    }
  };
  for (const LifeCurve* sample : samples_) {
    std::ranges::for_each(sample->cycles, note);
    note(sample->known_until);
  }
}

double LifeMixture::at_least(double cycle) const {
  double sum = 0;
  for (const LifeCurve* sample : samples_) {
    sum += sample->at(cycle);
  }
  return sum / static_cast<double>(samples_.size());
}

double LifeMixture::at_most(double cycle) const {
  double sum = 0;
  for (const LifeCurve* sample : samples_) {
    sum += cycle >= sample->known_until ? 1 : sample->at(cycle);
  }
  return sum / static_cast<double>(samples_.size());
}

double LifeMixture::first_cycle_at(Curve curve, double probability) const {
  if ((this->*curve)(0) >= probability) {
    return 0;
  }
  if ((this->*curve)(last_) < probability) {
    return infinity;
  }
  double too_few = first_ * instant;
  double enough = last_;
  for (int halving = 0; halving < 64; ++halving) {
    const double middle = std::sqrt(too_few) * std::sqrt(enough);
    ((this->*curve)(middle) >= probability ? enough : too_few) = middle;
  }
  for (const LifeCurve* sample : samples_) {
    const auto row = std::ranges::lower_bound(sample->cycles, enough);
    if (row != sample->cycles.end() && *row * (1 - 2 * instant) <= enough) {
      return *row;  // the top of a step
    }
  }
  return enough;
}

/// Of the failure probability, as for independent samples. A Latin hypercube is seldom worse, and often far
/// better.
double LifeMixture::sampling_error(double cycle) const {
  const auto count = static_cast<double>(samples_.size());
  if (count < 2) {
    return 0;
  }
  const double mean = at_least(cycle);
  double squares = 0;
  for (const LifeCurve* sample : samples_) {
    squares += std::pow(sample->at(cycle) - mean, 2);
  }
  return materials::student_factor(count - 1) * std::sqrt(squares / (count * (count - 1)));
}

/// Woodruff's interval: the error of the probability is carried over to the cycles.
LifeMixture::Quantile LifeMixture::quantile(double probability) const {
  const double earliest = first_cycle_at(&LifeMixture::at_most, probability);
  const double latest = first_cycle_at(&LifeMixture::at_least, probability);
  const double error = std::max(sampling_error(earliest), sampling_error(latest));
  return {.value = earliest >= latest * (1 - instant) ? latest : undefined,
          .lower = first_cycle_at(&LifeMixture::at_most, probability - error),
          .upper = first_cycle_at(&LifeMixture::at_least, probability + error)};
}

double LifeMixture::mean() const {
  if (endless_share() > 0) {
    return infinity;
  }
  double mean = 0;
  for (const LifeCurve* sample : samples_) {
    mean += sample->mean() / static_cast<double>(samples_.size());
  }
  return mean;
}

double LifeMixture::endless_share() const {
  return 1 - at_most(std::numeric_limits<double>::max());
}

std::vector<double> LifeMixture::cycles_to_show(int count) const {
  const double reached = at_least(last_);
  if (reached == 0 || last_ == 0) {
    return {};
  }
  const double from = std::max(first_cycle_at(&LifeMixture::at_least, 1e-3 * reached), first_) / 1.05;
  const double to = std::max(first_cycle_at(&LifeMixture::at_least, 0.999 * reached), first_) * 1.05;
  std::vector<double> cycles(count);
  for (int i = 0; i < count; ++i) {
    cycles[i] = std::exp(std::lerp(std::log(from), std::log(to), i / (count - 1.0)));
  }
  return cycles;
}

}  // namespace tribodamage::postproc
