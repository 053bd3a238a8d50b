#pragma once

#include <array>
#include <functional>
#include <optional>
#include <queue>
#include <unordered_map>
#include <vector>

#include "solver/damage/grains/grain_lattice.h"

namespace tribodamage::solver {

struct GrainFailure {
  Grain grain;
  double cycle = 0;
};

/// Finds a realisation's grains in the order of their failing, and visits few of the others.
///
/// No grain of a block can fail before its least draw would under the greatest exposure in it. The block for
/// which that is soonest is split first. The exposures' ceilings are kept from one realisation to the next.
class FailureSearch {
 public:
  explicit FailureSearch(const GrainLattice& lattice) : lattice_(lattice) {}

  void start(const GrainDraws& draws);
  /// Nothing if no other grain fails by `last_cycle`, which may be infinite.
  /// Of grains that fail at one cycle, that of the least draw comes first. Those that `is_out` are dropped.
  [[nodiscard]] std::optional<GrainFailure> next(double last_cycle,
                                                 const std::function<bool(const Grain&)>& is_out = {});

 private:
  struct Candidate {
    double cycle = 0;  ///< nothing in it fails sooner
    GrainDraws::Node node;
    bool is_failure = false;  ///< it is one grain, and fails at that very cycle

    bool operator>(const Candidate& other) const {
      return cycle != other.cycle ? cycle > other.cycle : node.least > other.node.least;
    }
  };
  struct Ceiling {
    Vector of_fields;  ///< of the exposure map; those of its cycles never fall
    bool is_split = false;
  };

  /// The one block that stands for all those with the same exposures.
  [[nodiscard]] GrainBlock alike(GrainBlock block) const;
  [[nodiscard]] Ceiling& ceiling(const GrainBlock& block);
  /// Lowers the ceilings of a block and its ancestors to their children's. It matters where a grain's average
  /// is far below the peak within it.
  void tighten(GrainBlock block);
  [[nodiscard]] double soonest_failure(const GrainDraws::Node& node);

  const GrainLattice& lattice_;
  std::array<std::unordered_map<std::uint64_t, Ceiling>, GrainBlock::root_level + 1> ceilings_;  ///< by level
  std::size_t stored_values_ = 0;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> candidates_;
};

}  // namespace tribodamage::solver
