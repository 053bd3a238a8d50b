#pragma once

#include <cstdint>
#include <unordered_map>

#include "solver/damage/grains/exposure_map.h"
#include "solver/damage/grains/grain_draws.h"
#include "solver/damage/grains/grain_strength.h"

namespace tribodamage::solver {

/// How a body is cut into grains, each of which draws its own life.
struct Grains {
  double size = 0;
  /// A grain survives with probability (1 − F) to this power.
  double weight = 1;
  std::uint64_t seed = 0;
  std::size_t body = 0;
};

/// A body's grains, with what all realisations share: their places, their exposures, and the life that a
/// draw gives. They are squares in arc and original depth, and stay with the material. One thread at a time.
class GrainLattice {
 public:
  /// Throws std::invalid_argument if the size or weight is not positive, or the lattice cannot span the body.
  GrainLattice(const MeshedBody<2>& meshed, const BodyDamage<2>& damage, const Grains& grains,
               const RecessionAt& recession);

  [[nodiscard]] const Grains& grains() const { return grains_; }
  [[nodiscard]] const ExposureMap& map() const { return map_; }
  [[nodiscard]] const GrainStrength& strength() const { return strength_; }
  [[nodiscard]] const materials::DamageChain& chain() const { return chain_; }
  /// The true length of a unit of arc at a depth.
  [[nodiscard]] double stretch(double depth) const { return 1 - curvature_ * depth; }

  /// The part that lies in the unworn body.
  [[nodiscard]] Rectangle area(const GrainBlock& block) const;
  /// The part that is left at a cycle.
  [[nodiscard]] Rectangle remainder(const Grain& grain, double cycle) const;
  /// Above the middle of the grain.
  [[nodiscard]] double recession(const Grain& grain, double cycle) const;
  /// The average over what is left of the grain.
  [[nodiscard]] double exposure(const Grain& grain, double cycle) const;

  /// The first cycle at which weight × share × Λ(exposure) reaches the draw, the share being the volume left
  /// over size². Infinite if there is none. `not_before`, if it is known, only saves time.
  [[nodiscard]] double failure_cycle(const Grain& grain, double draw, double not_before = 0) const;

 private:
  /// The remainder, at its depths below the receded surface.
  [[nodiscard]] Rectangle place_in_map(const Grain& grain, double cycle) const;
  /// The average of one of the map's fields over a grain, in a body that does not recede.
  [[nodiscard]] double unworn_mean(int field, const Grain& grain) const;
  [[nodiscard]] bool has_failed(const Grain& grain, double draw, double cycle) const;
  [[nodiscard]] double failure_between(const Grain& grain, double draw, double sound, double failed) const;

  Grains grains_;
  const materials::DamageChain& chain_;
  double curvature_;
  ExposureMap map_;
  GrainStrength strength_;
  mutable std::vector<std::unordered_map<std::uint64_t, double>> known_means_;  ///< by field and grain
  mutable std::size_t known_count_ = 0;
};

}  // namespace tribodamage::solver
