#pragma once

#include "solver/motion/motion.h"

namespace tribodamage::solver {

/// The lower body passes under the upper one at a steady speed. In the contact's frame nothing changes
/// within a cycle. The upper body wears where it is pressed, and the lower one evenly along its length, in 3D
/// as a groove.
class SlidingMotion : public Motion {
 public:
  SlidingMotion(const MotionSettings& settings, const ContactPair& pair)
      : settings_(settings),
        pair_(pair),
        track_(pair.interface(), Passage{settings.speed, settings.period}) {}

  [[nodiscard]] SolvedCycle solve(double cycle, const WearStage& wear,
                                  const SolvedCycle* before) const override;
  [[nodiscard]] WearLine wear_line(std::size_t side) const override;

 private:
  [[nodiscard]] double distance_per_cycle() const { return settings_.speed * settings_.period; }

  const MotionSettings& settings_;
  const ContactPair& pair_;
  MovingSurface track_;
};

}  // namespace tribodamage::solver
