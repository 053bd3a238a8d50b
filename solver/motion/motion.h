#pragma once

#include <array>
#include <memory>
#include <vector>

#include "mesh/shapes/line.h"
#include "solver/motion/contact_pair.h"
#include "solver/motion/moving_surface.h"
#include "solver/motion/schedule.h"
#include "solver/problem/passage.h"

namespace tribodamage::solver {

/// A value at each node of the upper and of the lower body's wear line. Empty for a lone body.
using SurfaceValues = std::array<Vector, 2>;

inline SurfaceValues advanced(const SurfaceValues& depth, double cycles, const SurfaceValues& rate) {
  return {depth[upper] + cycles * rate[upper], depth[lower] + cycles * rate[lower]};
}

/// The wear with which to solve a cycle: `depth`, plus `cycles` times that cycle's own wear.
/// Taking its own wear into the gap keeps a step stable on any mesh.
struct WearStage {
  SurfaceValues depth;
  double cycles = 0;
  SurfaceValues expected_depth;  ///< a forecast of the sum, for coefficients that depend on it
  bool needs_fields = true;      ///< otherwise only the wear need be true
};

struct Instant {
  Conditions when;
  ContactState contact;       ///< empty for a lone body
  double travel = 0;          ///< of a reciprocating body's clamped face
  double material_shift = 0;  ///< of its surface under the contact: the travel, less the elastic give
};

struct PeriodicTemperature;

/// A body's temperature rise through one cycle.
struct CycleTemperatureRise {
  /// A row an instant and a column a node. Null if it is the same everywhere and always.
  std::shared_ptr<const Matrix> instants;
  /// Over the cycle: at each node, and then in the bulk. Just one value if `instants` is null.
  Vector mean;
};

struct SolvedCycle {
  /// One if the cycle is steady. Otherwise their times are the nodes of a Line over the period.
  std::vector<Instant> instants;
  SurfaceValues wear;          ///< depth per cycle
  SurfaceValues slip;          ///< distance slipped in contact, per cycle
  double friction_energy = 0;  ///< per cycle and unit thickness
  bool settled = true;         ///< the next cycle would be the same
  std::array<CycleTemperatureRise, 2> temperature_rise;
  double flash_left_out = 0;  ///< K: a bound on what the cycle adds, where only its mean heat is solved
  std::shared_ptr<const PeriodicTemperature> periodic;  ///< of a reciprocating pair with heat

  [[nodiscard]] const Instant& last() const { return instants.back(); }
};

/// Whether the friction tractions have settled, so that `next` is the same cycle again.
bool repeats(const SolvedCycle& cycle, const SolvedCycle& next);
inline constexpr int most_settling_cycles = 30;

/// How the bodies move through one cycle.
class Motion {
 public:
  virtual ~Motion() = default;

  /// `before` is an earlier cycle, or null at the start.
  [[nodiscard]] virtual SolvedCycle solve(double cycle, const WearStage& wear,
                                          const SolvedCycle* before) const = 0;
  [[nodiscard]] virtual WearLine wear_line(std::size_t side) const = 0;
  /// Whether a stage's wear is the mean over its cycles. Otherwise it is the rate at their end.
  [[nodiscard]] virtual bool wears_through_stage() const { return false; }
  /// The instants of a cycle, if they are the same in all.
  [[nodiscard]] virtual mesh::Line times() const { return {}; }
};

/// `pair` is null for a lone body. The arguments must outlive the motion.
/// `times` are those of an earlier motion that this one is to keep to.
std::unique_ptr<Motion> make_motion(const Problem& problem, const Schedule& schedule, const ContactPair* pair,
                                    const mesh::Line& lower_nodes, double refinement,
                                    const mesh::Line& times = {});

}  // namespace tribodamage::solver
