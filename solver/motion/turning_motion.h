#pragma once

#include "solver/motion/motion.h"

namespace tribodamage::solver {

/// The lower one of two bodies of revolution turns steadily about their axis, once a period. Each ring slides
/// on the same other one, so nothing changes within a cycle, and both wear where they are pressed.
class TurningMotion : public Motion {
 public:
  TurningMotion(const MotionSettings& settings, const ContactPair& pair) : settings_(settings), pair_(pair) {}

  [[nodiscard]] SolvedCycle solve(double cycle, const WearStage& wear,
                                  const SolvedCycle* before) const override;
  [[nodiscard]] WearLine wear_line(std::size_t /*side*/) const override {
    return wear_line_at_points(pair_.interface());
  }

 private:
  const MotionSettings& settings_;
  const ContactPair& pair_;
};

}  // namespace tribodamage::solver
