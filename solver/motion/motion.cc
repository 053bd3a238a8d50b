#include "solver/motion/motion.h"

#include "solver/motion/sliding_motion.h"
#include "solver/motion/static_motion.h"

namespace tribodamage::solver {

double passing_speed(const Problem& problem, std::size_t side) {
  return problem.motion.kind == MotionKind::sliding && side == lower ? problem.motion.speed : 0;
}

std::unique_ptr<Motion> make_motion(const Problem& problem, const Schedule& schedule, const ContactPair* pair,
                                    double refinement) {
  if (problem.motion.kind == MotionKind::sliding) {
    return std::make_unique<SlidingMotion>(problem.motion, *pair);
  }
  return std::make_unique<StaticMotion>(problem, schedule, pair, refinement);
}

}  // namespace tribodamage::solver
