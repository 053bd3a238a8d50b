#pragma once

#include <limits>
#include <vector>

#include "solver/damage/grains/realisations.h"

namespace tribodamage::solver {

/// For each cell of a body's mesh, the share of realisations in which a cracked grain has overlapped it.
///
/// A passing body's cell stands for its band of depths along the material's whole length: the share is that
/// with a crack anywhere in the band. The cells follow a receding surface, so a crack rises into those above
/// it. It still counts once it has worn away.
class CrackProbability {
 public:
  /// The body must outlive it.
  explicit CrackProbability(const RandomBody& body);

  /// Keeps only what it needs, so the realisation may then be dropped.
  void add(const Realisation& realisation);

  /// Up to the run's end.
  [[nodiscard]] Vector at(double cycle) const;
  /// From this cycle on some realisation has cracks left out, and the shares are lower bounds.
  [[nodiscard]] double complete_until() const { return complete_until_; }

 private:
  /// Cracked grains one below another, from `first` on.
  struct Run {
    double cycle = 0;
    Grain first;
    std::int32_t last_row = 0;
  };

  const GrainLattice& lattice_;
  int cells_along_;
  std::vector<int> map_cells_;          ///< the exposure map's cell at the centre of each of the mesh's
  std::vector<std::vector<Run>> runs_;  ///< of each realisation, by cycle
  double complete_until_ = std::numeric_limits<double>::infinity();
};

}  // namespace tribodamage::solver
