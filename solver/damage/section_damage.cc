#include "solver/damage/section_damage.h"

#include <algorithm>
#include <cmath>

namespace tribodamage::solver {
namespace {

/// A passing body's grid has three nodes at each depth.
Vector by_depth(const Vector& nodal) {
  return nodal.reshaped(3, Eigen::AutoSize).row(0);
}
Vector by_node(const Vector& at_depths) {
  return at_depths.transpose().replicate<3, 1>().reshaped();
}

}  // namespace

SectionDamage::SectionDamage(const mesh::Line& depths, bool wears, std::optional<double> failure_exposure)
    : depths_(depths), failure_exposure_(failure_exposure) {
  if (wears) {
    worn_.emplace(depths, std::nullopt);
  }
  if (failure_exposure) {
    stripped_.emplace(depths, failure_exposure);
  }
}

void SectionDamage::add(double cycle, const CycleExposure& per_cycle, double wear_depth,
                        ExposureHistory& history, ExposureHistory& stripped) {
  if (stripped_) {
    const ExposureHistory::Record& start = history.last();
    stripped_->advance(cycle, wear_depth - start.recession.sum(), by_depth(start.rate),
                       by_depth(per_cycle.exposure));
    stripped.add(cycle, per_cycle);
    stripped.recede_last(by_node(stripped_->exposure()), Vector::Constant(1, removed() + wear_depth));
  }
  if (worn_) {
    add_worn(cycle, per_cycle, wear_depth, history);
  } else {
    history.add(cycle, per_cycle);
  }
}

/// Wear makes the exposure level off, so the history needs records along the way to follow it.
void SectionDamage::add_worn(double cycle, const CycleExposure& per_cycle, double wear_depth,
                             ExposureHistory& history) {
  const ExposureHistory::Record start = history.last();
  const double worn = wear_depth - start.recession.sum();
  const Vector log_change = log_exposure(per_cycle.exposure) - log_exposure(start.rate);
  for (double share = 0; share < 1;) {
    const ExposureHistory::Record& last = history.last();
    const double allowed = std::max(depths_[1], 0.1 * last.recession.sum());
    share = worn * (1 - share) > 1.5 * allowed ? share + allowed / worn : 1;
    CycleExposure between = per_cycle;
    between.exposure = (log_exposure(start.rate) + share * log_change).array().exp();
    const double at = std::lerp(start.cycle, cycle, share);
    const double recession = start.recession.sum() + share * worn;
    worn_->advance(at, recession - last.recession.sum(), by_depth(last.rate), by_depth(between.exposure));
    history.add(at, between);
    history.recede_last(by_node(worn_->exposure()), Vector::Constant(1, recession));
  }
}

void SectionDamage::wear_on(double wear_rate, const std::function<bool(const Vector&)>& has_failed,
                            ExposureHistory& history) {
  if (!worn_ || wear_rate <= 0) {
    return;
  }
  stripped_.reset();
  CycleExposure per_cycle;
  per_cycle.exposure = history.last().rate;
  per_cycle.sensitivity = history.last().sensitivity;
  per_cycle.ageing = history.last().ageing_rate;
  double cycles = std::max(0.02 / per_cycle.exposure.maxCoeff(), 1e-9 * history.last().cycle);
  while (!has_failed(history.last().exposure)) {
    const ExposureHistory::Record last = history.last();
    const double depth_left = depths_.back() - last.recession.sum();
    if (depth_left < 1e-3 * depths_.back()) {
      per_cycle.exposure.setZero();
      history.add(last.cycle, per_cycle);
      history.recede_last(last.exposure, last.recession);
      return;
    }
    cycles = std::min(1.5 * cycles, depth_left / wear_rate);
    add_worn(last.cycle + cycles, per_cycle, last.recession.sum() + wear_rate * cycles, history);
  }
}

double SectionDamage::removal_rate(const Vector& rate) const {
  return stripped_ ? by_depth(rate).dot(mesh::node_lengths(depths_)) / *failure_exposure_ : 0;
}

}  // namespace tribodamage::solver
