#pragma once

#include "solver/damage/life/lives.h"

namespace tribodamage::solver {

/// A chain for each of a set of samples of the material: the cells of a body, or its probes.
/// A sample's exposure is the weighted mean over its points.
class SampledChains {
 public:
  /// `to_points` takes the grid's nodal values to the points. `weights` has a column a sample.
  /// Fields have the values at the locally relevant `nodes`.
  SampledChains(const materials::DamageChain& chain, const IndexSet& nodes, SparseRows to_points,
                Matrix weights);

  /// Brings every chain to the history's last record.
  void catch_up(const ExposureHistory& history);

  [[nodiscard]] const Vector& exposure() const { return exposure_; }
  /// A column a sample.
  [[nodiscard]] const Matrix& states() const { return states_; }
  /// The cycle at which each sample has had the mean exposure to failure; the last rate goes on.
  [[nodiscard]] const Vector& life() const { return life_; }
  /// Each sample's greatest value of a nodal field.
  [[nodiscard]] Vector greatest(const Vector& field) const;

  /// For a checkpoint.
  void serialise(auto& archive) {
    archive("cycle_seen", cycle_seen_)("exposure", exposure_)("life", life_)("states", states_);
    archive("states_cycle", states_cycle_)("states_exposure", states_exposure_);
  }
  void resize(const IndexSet& samples, bool to_whole);

 private:
  [[nodiscard]] Vector averaged(const Vector& nodal_exposure) const;
  void advance_states(const ExposureHistory& history, double cycle);

  const materials::DamageChain& chain_;
  const IndexSet& nodes_;
  SparseRows to_points_;
  Matrix weights_;
  double cycle_seen_ = 0;
  Vector exposure_;
  Vector life_;
  Matrix states_;
  double states_cycle_ = 0;
  Vector states_exposure_;
};

}  // namespace tribodamage::solver
