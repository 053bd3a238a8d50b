#include "solver/motion/static_motion.h"

#include <algorithm>

#include "solver/problem/faces.h"

namespace tribodamage::solver {

StaticMotion::StaticMotion(const Problem& problem, const Schedule& schedule, const ContactPair* pair,
                           double refinement, mesh::Line times)
    : settings_(problem.motion),
      schedule_(schedule),
      pair_(pair),
      refinement_(refinement),
      times_(std::move(times)) {}

SolvedCycle StaticMotion::run_cycle(std::vector<Instant> instants, const SolvedCycle& like,
                                    SurfaceValues depth, double magnification) const {
  const Vector zero = Vector::Zero(pair_->interface().size());
  SolvedCycle solved{.instants = std::move(instants), .wear = {zero, zero}, .slip = {zero, zero}};
  const std::size_t last = solved.instants.size() - 1;
  ContactState state = like.last().contact;
  for (std::size_t i = 0; i <= last; ++i) {
    const Conditions& when = solved.instants[i].when;
    // The trapezoid rule gives an instant half the slip of the increment before it, and of the one after.
    SurfaceValues per_pressure{zero, zero};
    for (const std::size_t increment : {i, last > 0 ? i % last + 1 : 0}) {
      if (i > 0 && like.instants.size() == last + 1) {
        const Vector slip = like.instants[increment].contact.tractions.slip_size();
        const Vector& speed = like.instants[increment].contact.slip_speed;
        for (const std::size_t side : {upper, lower}) {
          per_pressure[side] += pair_->wear_factors(side, when, like.instants[i].contact, depth[side], speed)
                                    .cwiseProduct(slip) /
                                2;
        }
      }
    }
    const double per_second = i > 0 ? 1 / (when.cycle_time - solved.instants[i - 1].when.cycle_time) : 0;
    ContactLoading loading = pair_->loading(when, depth[upper] + depth[lower],
                                            {.speed_per_slip = per_second, .is_in_one_row = false});
    loading.coefficients = [&, unworn = loading.coefficients](const ContactState& at) {
      ContactCoefficients coefficients = unworn(at);
      coefficients.wear_per_pressure = magnification * (per_pressure[upper] + per_pressure[lower]);
      return coefficients;
    };
    Tractions whole_step{.slip = zero, .cross_slip = Vector::Zero(state.tractions.cross_slip.size())};
    pair_->press(loading, refinement_, state, [&] {
      const Tractions& tractions = state.tractions;
      const Vector is_pressed = (i > 0 ? 1.0 : 0.0) * (tractions.pressure.array() > 0).cast<double>();
      const Vector slip = is_pressed.cwiseProduct(tractions.slip_size());
      whole_step.slip += is_pressed.cwiseProduct(tractions.slip);
      whole_step.cross_slip +=
          is_pressed.head(tractions.cross_slip.size()).cwiseProduct(tractions.cross_slip);
      solved.slip[upper] += slip;
    });
    ContactState& stored = solved.instants[i].contact = state;
    if (i > 0) {
      stored.slip_speed = per_second * whole_step.slip_size();
      stored.tractions.slip = std::move(whole_step.slip);
      stored.tractions.cross_slip = std::move(whole_step.cross_slip);
      solved.friction_energy +=
          friction_work(solved.instants[i - 1].contact, stored).dot(pair_->interface().areas);
    }
    const SurfaceValues worn{per_pressure[upper].cwiseProduct(state.tractions.pressure),
                             per_pressure[lower].cwiseProduct(state.tractions.pressure)};
    solved.wear = advanced(solved.wear, 1, worn);
    depth = advanced(depth, magnification, worn);
  }
  solved.slip[lower] = solved.slip[upper];
  return solved;
}

SolvedCycle StaticMotion::solve(double cycle, const WearStage& wear, const SolvedCycle* before) const {
  const std::vector<double> times = times_.empty() ? schedule_.instants(cycle, refinement_) : times_;
  const auto instants_of = [&](double number) {
    std::vector<Instant> instants;
    std::ranges::transform(times, std::back_inserter(instants),
                           [&](double time) { return Instant{.when = moment(number, settings_, time)}; });
    return instants;
  };
  SolvedCycle solved{.instants = instants_of(cycle)};
  if (pair_ == nullptr) {
    return solved;
  }
  const bool any_wears = times.size() > 1 && (wears(pair_->body(upper)) || wears(pair_->body(lower)));
  const bool jumps = before != nullptr && any_wears && wear.cycles > 0;
  const auto time_of = [](const Instant& instant) { return instant.when.cycle_time; };
  if (before != nullptr) {
    solved = *before;
  } else {
    const Instant& first = solved.instants.front();
    const Vector worn_gap = wear.depth[upper] + wear.depth[lower];
    solved.instants = {
        {first.when, pair_->contact().apart(pair_->loading(first.when, worn_gap, {}).unloaded)}};
  }
  if (!jumps || !std::ranges::equal(solved.instants, times, {}, time_of)) {
    solved = run_cycle(instants_of(cycle), solved, wear.depth, 0);
    solved.settled = times.size() == 1;
    for (int repeat = 1; repeat < most_settling_cycles && !solved.settled; ++repeat) {
      SolvedCycle again = run_cycle(instants_of(cycle), solved, wear.depth, 0);
      again.settled = repeats(solved, again);
      solved = std::move(again);
    }
  }
  if (jumps) {
    const SolvedCycle jump = run_cycle(instants_of(cycle - wear.cycles / 2), solved, wear.depth, wear.cycles);
    solved = wear.needs_fields
                 ? run_cycle(instants_of(cycle), jump, advanced(wear.depth, wear.cycles, jump.wear), 0)
                 : jump;
    solved.wear = jump.wear;
  }
  return solved;
}

WearLine StaticMotion::wear_line(std::size_t /*side*/) const {
  return pair_ == nullptr ? WearLine{} : wear_line_at_points(pair_->interface());
}

}  // namespace tribodamage::solver
