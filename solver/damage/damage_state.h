#pragma once

#include <optional>

#include "solver/damage/lives.h"
#include "solver/damage/receding_section.h"
#include "solver/problem.h"

namespace tribodamage::solver {

/// The exposure of one body through the run, and what its receding surface does to it.
template <int dim>
class DamageState {
 public:
  DamageState(const materials::DamageChain& chain, const MaterialGrid<dim>& grid, const Damage& settings,
              bool wears);

  /// `wear_depth` is what the wear law has taken so far from a passing body.
  void add(double cycle, const CycleExposure& per_cycle, double wear_depth);

  /// A copy for the lives, in which wear goes on past the last cycle at `wear_rate`, until failure is
  /// certain. If the body is worn away first, its exposure grows no more.
  [[nodiscard]] DamageState continued(double wear_rate) const;

  /// What lives and cracks are worked out from. It goes on as if damage removed nothing.
  [[nodiscard]] BodyDamage<dim> damage() const { return {chain_, grid_, history_}; }
  /// Of the material that is there, for its cells and probes.
  [[nodiscard]] const ExposureHistory& present() const { return stripped_ ? stripped_history_ : history_; }
  /// The depth that damage has taken.
  [[nodiscard]] double removed() const { return stripped_ ? stripped_->removed() : 0; }
  /// The mean depth that it takes a cycle, once it has begun.
  [[nodiscard]] double removal_rate() const;
  [[nodiscard]] std::span<const Sheet> sheets() const {
    return stripped_ ? stripped_->sheets() : std::span<const Sheet>();
  }

 private:
  const materials::DamageChain& chain_;
  const MaterialGrid<dim>& grid_;
  ExposureHistory history_;
  ExposureHistory stripped_history_;
  std::optional<RecedingSection> worn_;
  std::optional<RecedingSection> stripped_;
  double failure_exposure_ = 0;
};

}  // namespace tribodamage::solver
