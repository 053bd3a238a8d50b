#include "solver/motion/motion.h"

#include "solver/motion/reciprocating_motion.h"
#include "solver/motion/rolling_motion.h"
#include "solver/motion/sliding_motion.h"
#include "solver/motion/static_motion.h"
#include "solver/motion/turning_motion.h"

namespace tribodamage::solver {

namespace {

/// The file's instants, and more between them, since a stress measure is not linear in the stress. Empty
/// unless it has several.
mesh::Line times_of_given_fields(const Body& body) {
  mesh::Line times;
  if (has_given_fields(body) && body.shape.imported->fields->instants.size() > 1) {
    const auto& instants = body.shape.imported->fields->instants;
    const int pieces = 2 * std::max(2, 32 / static_cast<int>(instants.size()));
    times.push_back(0);
    for (std::size_t i = 1; i < instants.size(); ++i) {
      for (int piece = 1; piece <= pieces; ++piece) {
        times.push_back(
            std::lerp(instants[i - 1].time, instants[i].time, static_cast<double>(piece) / pieces));
      }
    }
  }
  return times;
}

}  // namespace

bool repeats(const SolvedCycle& cycle, const SolvedCycle& next) {
  double change = 0;
  double peak_pressure = 0;
  for (std::size_t i = 0; i < cycle.instants.size(); ++i) {
    const Tractions& tractions = next.instants[i].contact.tractions;
    const Vector difference = tractions.stacked() - cycle.instants[i].contact.tractions.stacked();
    change = std::max(change,
                      difference.head(difference.size() - tractions.pressure.size()).cwiseAbs().maxCoeff());
    peak_pressure = std::max(peak_pressure, tractions.pressure.maxCoeff());
  }
  return change <= 1e-3 * peak_pressure;
}

std::unique_ptr<Motion> make_motion(const Problem& problem, const Schedule& schedule, const ContactPair* pair,
                                    const mesh::Line& lower_nodes, double refinement,
                                    const mesh::Line& times) {
  switch (problem.motion.kind) {
    case MotionKind::sliding:
      return std::make_unique<SlidingMotion>(problem.motion, *pair);
    case MotionKind::rolling:
      return std::make_unique<RollingMotion>(problem, *pair);
    case MotionKind::reciprocating:
      return std::make_unique<ReciprocatingMotion>(problem, schedule, *pair, lower_nodes, refinement, times);
    case MotionKind::turning:
      return std::make_unique<TurningMotion>(problem.motion, *pair);
    case MotionKind::stationary:
      break;
  }
  return std::make_unique<StaticMotion>(problem, schedule, pair, refinement,
                                        times_of_given_fields(problem.bodies.front()));
}

}  // namespace tribodamage::solver
