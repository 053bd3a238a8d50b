#pragma once

#include <array>
#include <memory>
#include <vector>

#include "mesh/line.h"
#include "solver/motion/contact_pair.h"
#include "solver/motion/schedule.h"

namespace tribodamage::solver {

/// A value at each node of the upper and of the lower body's wear line. Empty for a lone body.
using SurfaceValues = std::array<Vector, 2>;

/// The part of a working surface that can wear, along x in the body's own frame.
struct WearLine {
  mesh::Line x;
  Vector lengths;  ///< of surface that each node stands for
};

/// The wear with which to solve a cycle: `depth`, plus `cycles` times that cycle's own wear.
/// Taking its own wear into the gap keeps a step stable on any mesh.
struct WearStage {
  SurfaceValues depth;
  double cycles = 0;
  SurfaceValues expected_depth;  ///< a forecast of the sum, for coefficients that depend on it
};

struct Instant {
  Conditions when;
  ContactState contact;  ///< empty for a lone body
};

struct SolvedCycle {
  /// One if the cycle is steady. Otherwise their times are the nodes of a Line over the period.
  std::vector<Instant> instants;
  SurfaceValues wear;          ///< depth per cycle
  SurfaceValues slip;          ///< distance slipped in contact, per cycle
  double friction_energy = 0;  ///< per cycle and unit thickness
  bool settled = true;         ///< the next cycle would be the same

  [[nodiscard]] const Instant& last() const { return instants.back(); }
};

/// How the bodies move through one cycle.
class Motion {
 public:
  virtual ~Motion() = default;

  /// `before` is the last instant of an earlier cycle, or null at the start.
  [[nodiscard]] virtual SolvedCycle solve(double cycle, const WearStage& wear,
                                          const Instant* before) const = 0;
  [[nodiscard]] virtual WearLine wear_line(std::size_t side) const = 0;
};

/// The speed at which a body's material passes through the contact; 0 if it stays there.
double passing_speed(const Problem& problem, std::size_t side);

/// `pair` is null for a lone body. The arguments must outlive the motion.
std::unique_ptr<Motion> make_motion(const Problem& problem, const Schedule& schedule, const ContactPair* pair,
                                    double refinement);

}  // namespace tribodamage::solver
