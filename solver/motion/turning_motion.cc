#include "solver/motion/turning_motion.h"

#include <numbers>

namespace tribodamage::solver {

SolvedCycle TurningMotion::solve(double cycle, const WearStage& wear, const SolvedCycle* before) const {
  const Interface& interface = pair_.interface();
  const Conditions when = moment(cycle, settings_);
  const Vector ways = 2 * std::numbers::pi * interface.arms;
  const auto wear_per_pressure = [&](std::size_t side, const ContactState& state) {
    return Vector(pair_.wear_factors(side, when, state, wear.expected_depth[side], ways / settings_.period)
                      .cwiseProduct(ways));
  };
  ContactLoading loading =
      pair_.loading(when, wear.expected_depth[upper] + wear.expected_depth[lower],
                    {.sliding_speed = 2 * std::numbers::pi / settings_.period, .arms = interface.arms});
  loading.worn_gap = wear.depth[upper] + wear.depth[lower];
  loading.coefficients = [&, unworn = loading.coefficients](ContactState state) {
    ContactCoefficients coefficients = unworn(state);
    state.friction = coefficients.friction;
    coefficients.wear_per_pressure =
        wear.cycles * (wear_per_pressure(upper, state) + wear_per_pressure(lower, state));
    return coefficients;
  };
  const CoupledContact& contact = pair_.contact();
  const ContactState state =
      contact.solve(loading, before != nullptr ? before->last().contact : contact.apart(loading.unloaded));
  const Vector& pressure = state.tractions.pressure;
  SolvedCycle solved{.instants = {{when, state}},
                     .friction_energy = state.tractions.shear.cwiseProduct(ways).dot(interface.areas)};
  for (const std::size_t side : {upper, lower}) {
    solved.wear[side] = wear_per_pressure(side, state).cwiseProduct(pressure);
    solved.slip[side] = (pressure.array() > 0).select(ways, 0);
  }
  return solved;
}

}  // namespace tribodamage::solver
