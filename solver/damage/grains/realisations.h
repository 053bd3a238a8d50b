#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "solver/damage/cracks/cracks.h"
#include "solver/damage/grains/crack_walk.h"
#include "solver/damage/grains/failure_search.h"

namespace tribodamage::solver {

/// Material that cracks have cut out of a working surface.
struct Pit {
  double cycle = 0;
  double x = 0;  ///< of its middle, along the material
  double length = 0;
  double depth = 0;  ///< below the surface at that cycle
};

/// One random body.
struct Realisation {
  /// It may lie past the run's end, and is infinite if no grain ever fails.
  double first_failure = std::numeric_limits<double>::infinity();
  /// Up to the run's end, in the order of their starting. In a passing body the paths are on the material
  /// grid: x along the whole length, and y = −depth below the original surface.
  std::vector<Crack> cracks;
  std::vector<std::vector<Grain>> cracked_grains;  ///< of each crack
  std::vector<Pit> pits;
  bool is_complete = true;  ///< no crack was left out for their number
  /// The cycle of the first crack that was left out. From then on, counts of cracks and pits are too low.
  double complete_until = std::numeric_limits<double>::infinity();
};

/// Draws the realisations of one body, one thread at a time. The problem, the meshed body and the chain must
/// outlive it.
class RandomBody {
 public:
  static constexpr std::size_t default_most_cracks = 100;

  /// The run ends at `problem.run.cycles`. The history may go on past that, and `recession` is asked up to
  /// the history's last record. In a passing body it is asked at x = 0.
  RandomBody(const Problem& problem, const MeshedBody<2>& meshed, const BodyDamage<2>& damage,
             const Grains& grains, const RecessionAt& recession = {});
  RandomBody(const RandomBody&) = delete;
  RandomBody& operator=(const RandomBody&) = delete;

  [[nodiscard]] const GrainLattice& lattice() const { return lattice_; }
  [[nodiscard]] const MeshedBody<2>& meshed() const { return meshed_; }

  /// It does not depend on which others were drawn before.
  [[nodiscard]] Realisation realise(std::uint64_t index, std::size_t most_cracks = default_most_cracks);

  /// The cracks in the unworn body's coordinates. Of a passing body: the pieces that lie in the meshed body
  /// when the middle of the first crack is under the origin. They keep their whole cracks' summaries.
  [[nodiscard]] std::vector<Crack> cracks_to_draw(const Realisation& realisation) const;

 private:
  /// Of the body's rectangle in arc and depth.
  enum class Side : std::uint8_t { near, far, left, right };
  using Outline = std::vector<mesh::Point<2>>;  ///< in arc and original depth

  /// The working face that a grain lies in at a cycle.
  [[nodiscard]] std::optional<Side> surface_of(const Grain& grain, double cycle) const;
  /// Below the nearest working face of the unworn body.
  [[nodiscard]] double original_depth(const mesh::Point<2>& point) const;
  [[nodiscard]] double distance(const mesh::Point<2>& first, const mesh::Point<2>& second) const;
  [[nodiscard]] Crack crack_along(const GrainPath& path, const GrainFailure& origin) const;
  /// Appends the pit that a crack cuts out, if any, and its outline.
  void cut_pit(const GrainPath& path, const GrainFailure& origin, std::vector<Pit>& pits,
               std::vector<Outline>& outlines) const;

  const Problem& problem_;
  const MeshedBody<2>& meshed_;
  GrainLattice lattice_;
  FailureSearch search_;
  bool every_face_works_;
};

}  // namespace tribodamage::solver
