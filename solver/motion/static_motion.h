#pragma once

#include "solver/motion/motion.h"

namespace tribodamage::solver {

/// Nothing slides as a whole, though loads may vary. Friction makes the tractions depend on the path,
/// so the load is applied in increments, and a varying one is cycled until it settles.
class StaticMotion : public Motion {
 public:
  /// `pair` is null for a lone body. Without `times`, the instants follow the loads.
  StaticMotion(const Problem& problem, const Schedule& schedule, const ContactPair* pair, double refinement,
               mesh::Line times = {});

  [[nodiscard]] SolvedCycle solve(double cycle, const WearStage& wear,
                                  const SolvedCycle* before) const override;
  [[nodiscard]] WearLine wear_line(std::size_t side) const override;

 private:
  const MotionSettings& settings_;
  const Schedule& schedule_;
  const ContactPair* pair_;
  double refinement_;
  mesh::Line times_;
};

}  // namespace tribodamage::solver
