#pragma once

#include <optional>

#include "solver/damage/cracks/removal.h"
#include "solver/damage/life/lives.h"
#include "solver/damage/section_damage.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// The exposure of one body through the run, and what its receding surface does to it.
/// Depths lost are recessions of the grid's mover.
template <int dim>
class DamageState {
 public:
  DamageState(const materials::DamageChain& chain, const MaterialGrid<dim>& grid, const Damage& settings,
              bool wears);

  /// `worn` is what the wear law has taken so far.
  void add(double cycle, const CycleExposure& per_cycle, const mesh::Recession& worn);

  /// Takes off what has failed from a body that does not pass, and says whether there was any.
  /// A passing body sheds it by itself.
  bool remove_failed(const RemovalScale& scale);
  /// The cycles after which `remove_failed` has to be called again.
  [[nodiscard]] double cycles_to_removal(const RemovalScale& scale) const;

  /// A copy for the lives, in which a passing body wears on past the last cycle at `wear_rate`, until failure
  /// is certain. If the body is worn away first, its exposure grows no more.
  [[nodiscard]] DamageState continued(double wear_rate) const;

  /// Whether that copy takes in the wear to come.
  [[nodiscard]] bool wears_on() const { return section_.has_value(); }

  /// What lives and cracks are worked out from. It goes on as if damage removed nothing.
  [[nodiscard]] BodyDamage<dim> damage() const { return {chain_, grid_, history_}; }
  /// Of the material that is there, for its cells and probes.
  [[nodiscard]] const ExposureHistory& present() const {
    return is_stripped() ? stripped_history_ : history_;
  }
  /// The depth that damage has taken.
  [[nodiscard]] const Vector& removed() const { return removed_; }
  /// The mean depth that it takes from a passing body in a cycle, once it has begun.
  [[nodiscard]] double removal_rate() const {
    return section_ ? section_->removal_rate(history_.last().rate) : 0;
  }
  [[nodiscard]] std::span<const Particle> particles() const {
    return section_ ? section_->sheets() : particles_;
  }
  /// A particle has left a pit in a body that does not pass.
  [[nodiscard]] bool is_pitted() const { return !particles_.empty(); }

  /// For a checkpoint.
  void serialise(auto& archive) {
    archive("history", history_)("stripped_history", stripped_history_)("removed", removed_);
    archive("section", section_)("particles", particles_)("is_cracked_inside", is_cracked_inside_);
  }
  /// Only solid bodies are shared, and their grids lose nothing.
  void resize(bool to_whole) { history_.resize(grid_.partition().nodes, to_whole); }

 private:
  [[nodiscard]] bool is_stripped() const { return !stripped_history_.records().empty(); }
  void add_at_nodes(double cycle, const CycleExposure& per_cycle, const Vector& worn);

  const materials::DamageChain& chain_;
  const MaterialGrid<dim>& grid_;
  bool wears_;
  ExposureHistory history_;
  ExposureHistory stripped_history_;
  Vector removed_;
  std::optional<SectionDamage> section_;  ///< of a passing body whose grid follows its surface
  // Of any other.
  std::optional<Removal> removal_;
  std::vector<Particle> particles_;
  bool is_cracked_inside_ = false;
};

}  // namespace tribodamage::solver
