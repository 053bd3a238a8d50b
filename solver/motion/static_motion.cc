#include "solver/motion/static_motion.h"

#include <cmath>

namespace tribodamage::solver {

StaticMotion::StaticMotion(const Problem& problem, const Schedule& schedule, const ContactPair* pair,
                           double refinement)
    : period_(problem.motion.period),
      schedule_(schedule),
      pair_(pair),
      refinement_(refinement),
      has_friction_(problem.contact && !problem.contact->friction.is_zero()) {}

void StaticMotion::press(ContactLoading loading, ContactState& state, SolvedCycle& cycle) const {
  const Vector& areas = pair_->interface().areas;
  // A line contact widens as the root of its load. Each increment should move its edges by under a node.
  const double from = std::sqrt(state.tractions.pressure.dot(areas));
  const double to = std::sqrt(loading.load);
  const double change = from == to ? 0 : std::abs(to - from) / std::max(from, to);
  const int increments = has_friction_ ? 1 + static_cast<int>(64 * refinement_ * change) : 1;
  for (int increment = 1; increment <= increments; ++increment) {
    loading.load = std::pow(std::lerp(from, to, static_cast<double>(increment) / increments), 2);
    state = pair_->contact().solve(loading, state);
    const Vector slip = (state.tractions.pressure.array() > 0).select(state.tractions.slip.cwiseAbs(), 0);
    cycle.slip[upper] += slip;
    cycle.friction_energy += state.tractions.shear.cwiseAbs().cwiseProduct(slip).dot(areas);
  }
}

SolvedCycle StaticMotion::solve(double cycle, const WearStage& /*wear*/, const Instant* before) const {
  SolvedCycle solved;
  for (const double cycle_time : schedule_.instants(cycle, refinement_)) {
    solved.instants.push_back({.when = moment(cycle, period_, cycle_time)});
  }
  if (pair_ == nullptr) {
    return solved;
  }
  const Vector zero = Vector::Zero(pair_->interface().size());
  std::vector<ContactLoading> loadings;
  std::ranges::transform(solved.instants, std::back_inserter(loadings),
                         [&](const Instant& instant) { return pair_->loading(instant.when, zero, 0); });
  solved.wear = solved.slip = {zero, zero};

  ContactState state =
      before != nullptr ? before->contact : pair_->contact().apart(loadings.front().unloaded);
  constexpr int most_cycles = 30;
  for (int repeat = 0; repeat < most_cycles; ++repeat) {
    press(loadings.front(), state, solved);
    solved.instants.front().contact = state;
    solved.slip[upper] = zero;
    solved.friction_energy = 0;
    double change = 0;
    double peak_pressure = 0;
    for (std::size_t i = 1; i < loadings.size(); ++i) {
      press(loadings[i], state, solved);
      const Vector& earlier = repeat == 0 ? zero : solved.instants[i].contact.tractions.shear;
      change = std::max(change, (state.tractions.shear - earlier).cwiseAbs().maxCoeff());
      peak_pressure = std::max(peak_pressure, state.tractions.pressure.maxCoeff());
      solved.instants[i].contact = state;
    }
    solved.settled = change <= 1e-3 * peak_pressure;
    if (solved.settled) {
      break;
    }
  }
  solved.slip[lower] = solved.slip[upper];
  return solved;
}

WearLine StaticMotion::wear_line(std::size_t /*side*/) const {
  return pair_ == nullptr ? WearLine{} : WearLine{pair_->interface().x, pair_->interface().areas};
}

}  // namespace tribodamage::solver
