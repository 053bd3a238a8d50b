#pragma once

#include <cstddef>
#include <numbers>

#include "solver/problem/faces.h"

namespace tribodamage::solver {

/// How a body's material passes through the contact.
struct Passage {
  double speed = 0;   ///< 0 if it does not pass
  double period = 0;  ///< between two passes of one point

  [[nodiscard]] double length() const { return speed * period; }
};

inline Passage passage_of(const Problem& problem, std::size_t side) {
  const MotionSettings& motion = problem.motion;
  if (motion.kind == MotionKind::rolling && side == upper) {
    const double ratio = motion.slide_roll_ratio.value_or(0);
    const double speed = motion.speed * (2 - ratio) / (2 + ratio);
    const mesh::Shape& shape = problem.bodies[contact_of(problem).upper].shape;
    const double radius = 1 / std::abs(shape.track().value().curvature);
    return {speed, 2 * std::numbers::pi * radius / speed};
  }
  const bool passes =
      motion.kind == MotionKind::rolling || (motion.kind == MotionKind::sliding && side == lower);
  return {passes ? motion.speed : 0, motion.period};
}

}  // namespace tribodamage::solver
