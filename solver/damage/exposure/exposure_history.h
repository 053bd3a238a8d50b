#pragma once

#include <vector>

#include "solver/base/vector_functions.h"
#include "solver/material_points/material_grid.h"

namespace tribodamage::solver {

/// Stands for an exposure of zero, so that logarithms stay finite.
inline constexpr double least_exposure = 1e-300;

/// Exposure is interpolated in its logarithm, which is as smooth as the stress.
inline Vector log_exposure(const Vector& exposure) {
  return logarithms(exposure.cwiseMax(least_exposure));
}

/// The exposure gained over `cycles`, while the logarithm of its rate moves linearly from one to the other.
Vector exposure_between(const Vector& first_rate, const Vector& second_rate, double cycles);

/// The exposure at the locally relevant nodes of a material grid, through the run.
class ExposureHistory {
 public:
  struct Record {
    double cycle = 0;
    Vector exposure;
    Vector rate;  ///< per cycle
    Vector sensitivity;
    double ageing = 0;  ///< the exposure so far at zero stress
    double ageing_rate = 0;
    Vector recession;  ///< of the surface, which the grid follows; empty for none
  };

  /// The first record is at cycle 0, and the others follow in order. Two at one cycle mark a jump.
  void add(double cycle, const CycleExposure& per_cycle);

  /// Replaces the last exposure with that of the material which a receding surface has brought to the nodes.
  void recede_last(Vector exposure, Vector recession);
  /// Keeps only the last record, for a history that is not looked back on.
  void forget() { records_.erase(records_.begin(), records_.end() - 1); }

  [[nodiscard]] const std::vector<Record>& records() const { return records_; }
  [[nodiscard]] const Record& last() const { return records_.back(); }
  /// Past the last record, the last rate goes on.
  [[nodiscard]] Vector at(double cycle) const;
  /// The history of a few nodes alone, whichever ranks own them.
  [[nodiscard]] ExposureHistory at_nodes(const IndexSet& relevant, std::span<const int> nodes) const;
  [[nodiscard]] Vector recession_at(double cycle) const;
  [[nodiscard]] double ageing_at(double cycle) const;
  /// d ln exposure / d ln stress of all that a node has met up to a cycle.
  [[nodiscard]] double sensitivity(int node, double cycle) const;

  /// For a checkpoint.
  void serialise(auto& archive) { archive("records", records_); }
  void resize(const IndexSet& relevant, bool to_whole);

 private:
  std::vector<Record> records_;
};

void serialise(auto& archive, ExposureHistory::Record& value) {
  SERIALISE_MEMBERS(cycle, exposure, rate, sensitivity, ageing, ageing_rate, recession);
}

}  // namespace tribodamage::solver
