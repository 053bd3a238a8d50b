#include "solver/motion/rolling_motion.h"

#include "solver/faces.h"

namespace tribodamage::solver {

SolvedCycle RollingMotion::solve(double cycle, const WearStage& wear, const SolvedCycle* before) const {
  const MotionSettings& settings = problem_.motion;
  const Interface& interface = pair_.interface();
  const Conditions when = moment(cycle, settings);
  const double mean_speed = (passage_of(problem_, upper).speed + passage_of(problem_, lower).speed) / 2;
  Drive drive{.rolls = true, .shift = settings.slide_roll_ratio.value_or(0), .speed_per_slip = mean_speed};
  if (!settings.slide_roll_ratio && !contact_of(problem_).friction.is_zero()) {
    drive.tangential_load = settings.tangential_load.value_or(0) / problem_.thickness;
  }
  const auto depth_of = [&](std::size_t side) {
    return Vector::Constant(interface.size(), wear.expected_depth[side][0]);
  };
  ContactLoading loading = pair_.loading(when, depth_of(upper) + depth_of(lower), drive);
  loading.worn_gap += pair_.rounding_gap(upper, wear.expected_depth[upper][0]) +
                      pair_.rounding_gap(lower, wear.expected_depth[lower][0]);
  const CoupledContact& contact = pair_.contact();
  const ContactState state =
      contact.solve(loading, before != nullptr ? before->last().contact : contact.apart(loading.unloaded));

  const Vector& pressure = state.tractions.pressure;
  const Vector slip_speed = drive.slip_speeds(state.tractions);
  // The area that slips in one cycle, at each point.
  const Vector slipped =
      (pressure.array() > 0).select(settings.period * slip_speed.cwiseProduct(interface.areas), 0);
  SolvedCycle solved{.instants = {{when, state}},
                     .friction_energy = state.tractions.shear.cwiseAbs().dot(slipped)};
  for (const std::size_t side : {upper, lower}) {
    const double length = passage_of(problem_, side).length();
    const Vector factors = pair_.wear_factors(side, when, state, depth_of(side), slip_speed);
    solved.wear[side] = Vector::Constant(3, factors.cwiseProduct(pressure).dot(slipped) / length);
    solved.slip[side] = Vector::Constant(3, slipped.sum() / length);
  }
  return solved;
}

WearLine RollingMotion::wear_line(std::size_t side) const {
  return even_wear_line(passage_of(problem_, side));
}

}  // namespace tribodamage::solver
