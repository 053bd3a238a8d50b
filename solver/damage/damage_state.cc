#include "solver/damage/damage_state.h"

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

double exposure_to_fail(const materials::DamageChain& chain, double probability) {
  CycleExposure slow;
  constexpr double rate = 1e-9;  // so slow that both chains are the same
  slow.exposure = slow.sensitivity = Vector::Constant(1, rate);
  ExposureHistory history;
  history.add(0, slow);
  return rate * LifeDistribution(chain, history, [](const Vector& exposure) {
                  return exposure[0];
                }).quantile(probability);
}

}  // namespace

template <int dim>
DamageState<dim>::DamageState(const materials::DamageChain& chain, const MaterialGrid<dim>& grid,
                              const Damage& settings, bool wears)
    : chain_(chain), grid_(grid) {
  const mesh::Line* depths = grid.section_depths();
  if (depths != nullptr && wears) {
    worn_.emplace(*depths, std::nullopt);
  }
  if (depths != nullptr && settings.removes_material) {
    failure_exposure_ = exposure_to_fail(chain, settings.failure_probability);
    stripped_.emplace(*depths, failure_exposure_);
  }
}

template <int dim>
void DamageState<dim>::add(double cycle, const CycleExposure& per_cycle, double wear_depth) {
  if (history_.records().empty()) {
    history_.add(cycle, per_cycle);
    stripped_history_ = stripped_ ? history_ : ExposureHistory();
    return;
  }
  const ExposureHistory::Record start = history_.last();
  if (stripped_) {
    stripped_->advance(cycle, wear_depth - start.recession, by_depth(start.rate),
                       by_depth(per_cycle.exposure));
    stripped_history_.add(cycle, per_cycle);
    stripped_history_.recede_last(by_node(stripped_->exposure()), wear_depth + removed());
  }
  if (!worn_) {
    history_.add(cycle, per_cycle);
    return;
  }
  // Wear makes the exposure level off, so the history needs records along the way to follow it.
  const double worn = wear_depth - start.recession;
  const Vector log_change = log_exposure(per_cycle.exposure) - log_exposure(start.rate);
  for (double share = 0; share < 1;) {
    const ExposureHistory::Record& last = history_.last();
    const double allowed = std::max((*grid_.section_depths())[1], 0.1 * last.recession);
    share = worn * (1 - share) > 1.5 * allowed ? share + allowed / worn : 1;
    CycleExposure between = per_cycle;
    between.exposure = (log_exposure(start.rate) + share * log_change).array().exp();
    const double at = std::lerp(start.cycle, cycle, share);
    const double recession = start.recession + share * worn;
    worn_->advance(at, recession - last.recession, by_depth(last.rate), by_depth(between.exposure));
    history_.add(at, between);
    history_.recede_last(by_node(worn_->exposure()), recession);
  }
}

template <int dim>
DamageState<dim> DamageState<dim>::continued(double wear_rate) const {
  DamageState future = *this;
  if (!worn_ || wear_rate <= 0) {
    return future;
  }
  future.stripped_.reset();
  CycleExposure per_cycle;
  per_cycle.exposure = history_.last().rate;
  per_cycle.sensitivity = history_.last().sensitivity;
  per_cycle.ageing = history_.last().ageing_rate;
  constexpr double certain_exposure = 40;
  double cycles = std::max(0.02 / per_cycle.exposure.maxCoeff(), 1e-9 * history_.last().cycle);
  while (grid_.peaks().greatest(future.history_.last().exposure) < certain_exposure) {
    const ExposureHistory::Record last = future.history_.last();
    const double depth_left = grid_.section_depths()->back() - last.recession;
    if (depth_left < 1e-3 * grid_.section_depths()->back()) {
      per_cycle.exposure.setZero();
      future.history_.add(last.cycle * (1 + 1e-12), per_cycle);
      break;
    }
    cycles = std::min(1.5 * cycles, depth_left / wear_rate);
    future.add(last.cycle + cycles, per_cycle, last.recession + wear_rate * cycles);
  }
  return future;
}

template <int dim>
double DamageState<dim>::removal_rate() const {
  return stripped_ ? by_depth(history_.last().rate).dot(mesh::node_lengths(*grid_.section_depths())) /
                         failure_exposure_
                   : 0;
}

template class DamageState<2>;

}  // namespace tribodamage::solver
