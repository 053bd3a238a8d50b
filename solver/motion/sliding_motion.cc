#include "solver/motion/sliding_motion.h"

#include "solver/contact/projection/contact_extent.h"

namespace tribodamage::solver {

SolvedCycle SlidingMotion::solve(double cycle, const WearStage& wear, const SolvedCycle* before) const {
  const Interface& interface = pair_.interface();
  const Conditions when = moment(cycle, settings_);
  const SurfaceValues expected{wear.expected_depth[upper], track_.at_points(wear.expected_depth[lower])};
  const auto factors = [&](std::size_t side, const ContactState& state) {
    return pair_.wear_factors(side, when, state, expected[side],
                              Vector::Constant(interface.size(), settings_.speed));
  };

  ContactLoading loading =
      pair_.loading(when, expected[upper] + expected[lower], {.sliding_speed = settings_.speed});
  loading.worn_gap = wear.depth[upper] + expected[lower] + pair_.rounding_gap(lower, expected[lower][0]);
  if (track_.has_groove() && wear.cycles > 0) {
    loading.worn_gap = wear.depth[upper] + track_.at_points(wear.depth[lower]);
    loading.groove_per_pressure =
        track_.groove() * (wear.cycles * factors(lower, before->last().contact)).asDiagonal();
  }
  loading.coefficients = [&, unworn = loading.coefficients](ContactState state) {
    ContactCoefficients coefficients = unworn(state);
    state.friction = coefficients.friction;
    coefficients.wear_per_pressure = wear.cycles * distance_per_cycle() * factors(upper, state);
    return coefficients;
  };
  const CoupledContact& contact = pair_.contact();
  const ContactState state =
      contact.solve(loading, before != nullptr ? before->last().contact : contact.apart(loading.unloaded));

  const Vector& pressure = state.tractions.pressure;
  SolvedCycle solved{.instants = {{when, state}}};
  solved.wear[upper] = distance_per_cycle() * factors(upper, state).cwiseProduct(pressure);
  solved.slip[upper] = distance_per_cycle() * (pressure.array() > 0).cast<double>();
  // A point of the lower body slips dx while it crosses dx of the contact.
  solved.wear[lower] = track_.passed(factors(lower, state).cwiseProduct(pressure));
  solved.slip[lower] = track_.has_groove() ? track_.passed((pressure.array() > 0).cast<double>())
                                           : Vector::Constant(3, contact_extent(interface, pressure).length);
  solved.friction_energy = distance_per_cycle() * state.tractions.shear.dot(interface.areas);
  return solved;
}

WearLine SlidingMotion::wear_line(std::size_t side) const {
  return side == upper ? wear_line_at_points(pair_.interface()) : track_.line();
}

}  // namespace tribodamage::solver
