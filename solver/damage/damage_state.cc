#include "solver/damage/damage_state.h"

#include <cmath>
#include <limits>

#include "solver/contact/projection/contact_extent.h"
#include "solver/damage/exposure/carried_exposure.h"

namespace tribodamage::solver {
namespace {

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
      wears_(wears && grid.mover().moves()),
      removed_(Vector::Zero(std::max(grid.mover().surface_size(), 1))) {
  const std::optional<double> failure_exposure =
      settings.removes_material ? std::optional(exposure_to_fail(chain, settings.failure_probability))
                                : std::nullopt;
  if (const mesh::Line* depths = grid.section_depths()) {
    section_.emplace(*depths, wears, failure_exposure);
  } else if constexpr (dim == 2) {
    if (failure_exposure) {
      removal_.emplace(grid, *failure_exposure, settings.crack_stop_fraction);
    }
  }
}

template <int dim>
void DamageState<dim>::add(double cycle, const CycleExposure& per_cycle, const mesh::Recession& worn) {
  if (history_.records().empty()) {
    history_.add(cycle, per_cycle);
    stripped_history_ = section_ && section_->removes() ? history_ : ExposureHistory();
  } else if (section_) {
    section_->add(cycle, per_cycle, worn[0], history_, stripped_history_);
    removed_[0] = section_->removed();
  } else {
    add_at_nodes(cycle, per_cycle, worn);
  }
}

/// Removal changes the stress here, so the lives keep to the history up to the first of it.
template <int dim>
void DamageState<dim>::add_at_nodes(double cycle, const CycleExposure& per_cycle, const Vector& worn) {
  ExposureHistory& history = is_stripped() ? stripped_history_ : history_;
  history.add(cycle, per_cycle);
  if (wears_ || is_stripped()) {
    const ExposureHistory::Record& before = history.records()[history.records().size() - 2];
    history.recede_last(
        carried_exposure(grid_.mover(), before, cycle - before.cycle, history.last().rate, worn + removed_),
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
    const Extent pit = extent_above(grid_.meshed().layout.arcs, lost, 0.01 * lost.maxCoeff());
    particles_.push_back({last.cycle, lost.maxCoeff(), pit.centre(), pit.end - pit.begin});
  } else {
    lost = removal_->evened(lost, scale.spread);
  }
  if (!is_stripped()) {
    stripped_history_ = history_;
  }
  removed_ += lost;
  const Vector recession = last.recession.size() > 0 ? Vector(last.recession + lost) : lost;
  stripped_history_.recede_last(carried_exposure(grid_.mover(), last, 0, last.rate, recession), recession);
  return true;
}

template <int dim>
double DamageState<dim>::cycles_to_removal(const RemovalScale& scale) const {
  return removal_ ? removal_->cycles_to_next(present().last(), scale)
                  : std::numeric_limits<double>::infinity();
}

template <int dim>
DamageState<dim> DamageState<dim>::continued(double wear_rate) const {
  constexpr double certain_exposure = 40;
  DamageState future = *this;
  if (future.section_) {
    future.section_->wear_on(
        wear_rate,
        [&](const Vector& exposure) { return grid_.peaks().greatest(exposure) >= certain_exposure; },
        future.history_);
  }
  return future;
}

template class DamageState<2>;
template class DamageState<3>;

}  // namespace tribodamage::solver
