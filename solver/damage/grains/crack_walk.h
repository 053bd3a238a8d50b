#pragma once

#include <unordered_set>
#include <vector>

#include "solver/damage/grains/grain_lattice.h"

namespace tribodamage::solver {

/// The grains that one crack has cut, from end to end.
struct GrainPath {
  std::vector<Grain> grains;
  /// The steps to a neighbour with which it would have gone on at its two ends.
  Grain heading_at_front;
  Grain heading_at_back;
};

/// Runs the cracks of one realisation from grain to grain, along the ridge of its damage.
///
/// A grain's damage is its exposure over its strength, the exposure at which its own chain fails: Λ = draw.
/// The weight is left out of that, as it would set every grain's strength far from that of the first to fail.
class CrackWalk {
 public:
  using IsAtSurface = std::function<bool(const Grain&, double cycle)>;

  CrackWalk(const GrainLattice& lattice, const GrainDraws& draws, double stop_fraction,
            IsAtSurface is_at_surface);

  [[nodiscard]] bool is_cracked(const Grain& grain) const { return cracked_.contains(grain.key()); }

  /// The crack sets out for the most damaged of the eight neighbours, and also the opposite way unless it
  /// leaves the surface inward. Each later step is to the most damaged of the three grains ahead that lies
  /// farther from the origin. An end stops on reaching the surface, the boundary or a crack, or where the
  /// damage is below the stop fraction of the origin's.
  GrainPath run(const Grain& origin, double cycle);

 private:
  struct Branch {
    std::vector<Grain> grains;  ///< without the origin
    int heading = 0;
  };
  struct Start {
    Grain origin;
    double cycle = 0;
    double least_damage = 0;
  };

  /// Negative where there is no material.
  [[nodiscard]] double damage(const Grain& grain, double cycle);
  /// Its first step may turn by 45° only if `may_turn`.
  Branch branch(const Start& start, int heading, bool may_turn);
  [[nodiscard]] bool meets_crack(const Grain& from, const Grain& to) const;

  const GrainLattice& lattice_;
  GrainDraws draws_;
  double stop_fraction_;
  IsAtSurface is_at_surface_;
  std::unordered_set<std::uint64_t> cracked_;
};

}  // namespace tribodamage::solver
