#include "solver/damage/damage_state.h"

#include <cmath>
#include <limits>

#include "solver/contact/projection/contact_extent.h"
#include "solver/damage/exposure/carried_exposure.h"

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
    : chain_(chain),
      grid_(grid),
      wears_(wears),
      removed_(Vector::Zero(grid.columns() != nullptr ? grid.columns()->count() : 1)) {
  const mesh::Line* depths = grid.section_depths();
  if (depths != nullptr && wears) {
    worn_.emplace(*depths, std::nullopt);
  }
  if (settings.removes_material) {
    failure_exposure_ = exposure_to_fail(chain, settings.failure_probability);
    if (depths != nullptr) {
      stripped_.emplace(*depths, failure_exposure_);
    } else {
      if constexpr (dim == 2) {
        removal_.emplace(grid, failure_exposure_, settings.crack_stop_fraction);
      }
    }
  }
}

template <int dim>
void DamageState<dim>::add(double cycle, const CycleExposure& per_cycle, const Vector& worn) {
  if (history_.records().empty()) {
    history_.add(cycle, per_cycle);
    stripped_history_ = stripped_ ? history_ : ExposureHistory();
  } else if (grid_.columns() != nullptr) {
    add_to_columns(cycle, per_cycle, worn);
  } else {
    add_to_section(cycle, per_cycle, worn[0]);
  }
}

/// Removal changes the stress here, so the lives keep to the history up to the first of it.
template <int dim>
void DamageState<dim>::add_to_columns(double cycle, const CycleExposure& per_cycle, const Vector& worn) {
  ExposureHistory& history = is_stripped() ? stripped_history_ : history_;
  history.add(cycle, per_cycle);
  if (wears_ || is_stripped()) {
    const ExposureHistory::Record& before = history.records()[history.records().size() - 2];
    history.recede_last(carried_exposure(*grid_.columns(), before, cycle - before.cycle, history.last().rate,
                                         worn + removed_),
                        worn + removed_);
  }
  if (is_stripped()) {
    history.forget();
  }
}

template <int dim>
bool DamageState<dim>::remove_failed(const RemovalScale& scale) {
  if (!removal_) {
    return false;
  }
  const ExposureHistory::Record last = present().last();
  Vector lost = removal_->failed_depths(last.exposure);
  if (!is_cracked_inside_ && removal_->has_failed_inside(last.exposure)) {
    is_cracked_inside_ = true;
    lost = lost.cwiseMax(removal_->cut_depths(last.exposure));
  }
  if (lost.isZero(0)) {
    return false;
  }
  if (lost.maxCoeff() > scale.particle) {
    const Extent pit = extent_above(grid_.columns()->arcs(), lost, 0.01 * lost.maxCoeff());
    particles_.push_back({last.cycle, lost.maxCoeff(), pit.centre(), pit.end - pit.begin});
  } else {
    lost = removal_->evened(lost, scale.spread);
  }
  if (!is_stripped()) {
    stripped_history_ = history_;
  }
  removed_ += lost;
  const Vector recession = last.recession.size() > 0 ? Vector(last.recession + lost) : lost;
  stripped_history_.recede_last(carried_exposure(*grid_.columns(), last, 0, last.rate, recession), recession);
  return true;
}

template <int dim>
double DamageState<dim>::cycles_to_removal(const RemovalScale& scale) const {
  return removal_ ? removal_->cycles_to_next(present().last(), scale)
                  : std::numeric_limits<double>::infinity();
}

template <int dim>
void DamageState<dim>::add_to_section(double cycle, const CycleExposure& per_cycle, double wear_depth) {
  const ExposureHistory::Record start = history_.last();
  const double worn = wear_depth - start.recession.sum();
  if (stripped_) {
    stripped_->advance(cycle, worn, by_depth(start.rate), by_depth(per_cycle.exposure));
    removed_[0] = stripped_->removed();
    stripped_history_.add(cycle, per_cycle);
    stripped_history_.recede_last(by_node(stripped_->exposure()), removed_.array() + wear_depth);
  }
  if (!worn_) {
    history_.add(cycle, per_cycle);
    return;
  }
  // Wear makes the exposure level off, so the history needs records along the way to follow it.
  const Vector log_change = log_exposure(per_cycle.exposure) - log_exposure(start.rate);
  for (double share = 0; share < 1;) {
    const ExposureHistory::Record& last = history_.last();
    const double allowed = std::max((*grid_.section_depths())[1], 0.1 * last.recession.sum());
    share = worn * (1 - share) > 1.5 * allowed ? share + allowed / worn : 1;
    CycleExposure between = per_cycle;
    between.exposure = (log_exposure(start.rate) + share * log_change).array().exp();
    const double at = std::lerp(start.cycle, cycle, share);
    const double recession = start.recession.sum() + share * worn;
    worn_->advance(at, recession - last.recession.sum(), by_depth(last.rate), by_depth(between.exposure));
    history_.add(at, between);
    history_.recede_last(by_node(worn_->exposure()), Vector::Constant(1, recession));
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
    const double depth_left = grid_.section_depths()->back() - last.recession.sum();
    if (depth_left < 1e-3 * grid_.section_depths()->back()) {
      per_cycle.exposure.setZero();
      future.history_.add(last.cycle, per_cycle);
      future.history_.recede_last(last.exposure, last.recession);
      break;
    }
    cycles = std::min(1.5 * cycles, depth_left / wear_rate);
    future.add_to_section(last.cycle + cycles, per_cycle, last.recession.sum() + wear_rate * cycles);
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
template class DamageState<3>;

}  // namespace tribodamage::solver
