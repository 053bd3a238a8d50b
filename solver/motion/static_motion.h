#pragma once

#include "solver/motion/motion.h"

namespace tribodamage::solver {

/// Nothing slides as a whole, though loads may vary. Friction makes the tractions depend on the path,
/// so the load is applied in increments, and a varying one is cycled until it settles. The slip that
/// this brings wears both surfaces where they are, and a jump over cycles is one with its wear magnified.
class StaticMotion : public Motion {
 public:
  /// `pair` is null for a lone body. Without `times`, the instants follow the loads.
  StaticMotion(const Problem& problem, const Schedule& schedule, const ContactPair* pair, double refinement,
               mesh::Line times = {});

  [[nodiscard]] SolvedCycle solve(double cycle, const WearStage& wear,
                                  const SolvedCycle* before) const override;
  [[nodiscard]] WearLine wear_line(std::size_t side) const override;
  [[nodiscard]] bool wears_through_stage() const override {
    return pair_ != nullptr && schedule_.varies_in_cycle();
  }

 private:
  /// One cycle from the end of `like`, whose slips forecast its wear if it has the same instants. `depth`
  /// gains `magnification` times that wear.
  [[nodiscard]] SolvedCycle run_cycle(std::vector<Instant> instants, const SolvedCycle& like,
                                      SurfaceValues depth, double magnification) const;

  const MotionSettings& settings_;
  const Schedule& schedule_;
  const ContactPair* pair_;
  double refinement_;
  mesh::Line times_;
};

}  // namespace tribodamage::solver
