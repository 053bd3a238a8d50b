#pragma once

#include "solver/motion/motion.h"

namespace tribodamage::solver {

/// Steady rolling: both surfaces pass to +x, and wear evenly along it. A point is stuck where the difference
/// of their strains makes up for the difference of their speeds.
class RollingMotion : public Motion {
 public:
  RollingMotion(const Problem& problem, const ContactPair& pair);

  [[nodiscard]] SolvedCycle solve(double cycle, const WearStage& wear,
                                  const SolvedCycle* before) const override;
  [[nodiscard]] WearLine wear_line(std::size_t side) const override;

 private:
  const Problem& problem_;
  const ContactPair& pair_;
  std::array<MovingSurface, 2> surfaces_;
  Vector creep_;
};

}  // namespace tribodamage::solver
