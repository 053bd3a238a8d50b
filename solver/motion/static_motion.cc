#include "solver/motion/static_motion.h"

#include <algorithm>

namespace tribodamage::solver {

StaticMotion::StaticMotion(const Problem& problem, const Schedule& schedule, const ContactPair* pair,
                           double refinement, mesh::Line times)
    : settings_(problem.motion),
      schedule_(schedule),
      pair_(pair),
      refinement_(refinement),
      times_(std::move(times)) {}

SolvedCycle StaticMotion::solve(double cycle, const WearStage& wear, const SolvedCycle* before) const {
  SolvedCycle solved;
  for (const double cycle_time : times_.empty() ? schedule_.instants(cycle, refinement_) : times_) {
    solved.instants.push_back({.when = moment(cycle, settings_, cycle_time)});
  }
  if (pair_ == nullptr) {
    return solved;
  }
  const Vector zero = Vector::Zero(pair_->interface().size());
  std::vector<ContactLoading> loadings;
  std::ranges::transform(solved.instants, std::back_inserter(loadings), [&](const Instant& instant) {
    return pair_->loading(instant.when, wear.depth[upper] + wear.depth[lower], {});
  });
  solved.wear = solved.slip = {zero, zero};

  ContactState state =
      before != nullptr ? before->last().contact : pair_->contact().apart(loadings.front().unloaded);
  const auto add_slip = [&] {
    const Vector slip = (state.tractions.pressure.array() > 0).select(state.tractions.slip_size(), 0);
    solved.slip[upper] += slip;
    solved.friction_energy += state.tractions.shear_size().cwiseProduct(slip).dot(pair_->interface().areas);
  };
  solved.settled = false;
  for (int repeat = 0; repeat < most_settling_cycles && !solved.settled; ++repeat) {
    const SolvedCycle earlier = solved;
    solved.slip[upper] = zero;
    solved.friction_energy = 0;
    for (std::size_t i = 0; i < loadings.size(); ++i) {
      pair_->press(loadings[i], refinement_, state, i > 0 ? add_slip : std::function<void()>());
      solved.instants[i].contact = state;
    }
    solved.settled = loadings.size() == 1 || (repeat > 0 && repeats(earlier, solved));
  }
  solved.slip[lower] = solved.slip[upper];
  return solved;
}

WearLine StaticMotion::wear_line(std::size_t /*side*/) const {
  return pair_ == nullptr ? WearLine{} : wear_line_at_points(pair_->interface());
}

}  // namespace tribodamage::solver
