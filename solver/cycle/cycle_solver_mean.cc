// The part of CycleSolver that couples a reciprocating or fretting contact with its temperature averaged over
// the cycle.

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "solver/contact/projection/contact_extent.h"
#include "solver/cycle/cycle_solver.h"

namespace tribodamage::solver {
namespace {

/// A cycle's friction, at the interface's points.
struct MeanFriction {
  Vector released;  ///< W/m²
  std::set<int> touching;
  PartitionRule rule;  ///< of the increment that releases the most
  double peak_over_mean = 1;

  MeanFriction(const Interface& interface, const SolvedCycle& cycle)
      : released(Vector::Zero(interface.size())), rule(cycle.last().contact.partition) {
    double peak = 0;
    for (std::size_t i = 1; i < cycle.instants.size(); ++i) {
      const Instant& from = cycle.instants[i - 1];
      const Instant& to = cycle.instants[i];
      const Vector work = friction_work(from.contact, to.contact);
      released += work / cycle.last().when.cycle_time;
      std::ranges::copy(to.contact.tractions.closed(), std::inserter(touching, touching.end()));
      if (const double power = work.dot(interface.areas) / (to.when.cycle_time - from.when.cycle_time);
          power > peak) {
        peak = power;
        rule = to.contact.partition;
      }
    }
    peak_over_mean = peak > 0 ? peak / released.dot(interface.areas) : 1;
  }
};

/// The mean heat is put where the contact is, so the lower body's material must stay under it.
void require_short_stroke(const Interface& interface, const SolvedCycle& cycle) {
  double half_width = 0;
  double shift = 0;
  for (const Instant& instant : cycle.instants) {
    half_width =
        std::max(half_width, contact_extent(interface, instant.contact.tractions.pressure).length / 2);
    shift = std::max(shift, std::abs(instant.material_shift));
  }
  if (shift > half_width / 2) {
    throw BadInput(
        "heat.enabled",
        fmt::format(
            "the surfaces slide {:.3g} m each way, over half the contact's half-width. The heat of so long "
            "a stroke is not supported by this version, except between uncoated built-in bodies in plane "
            "strain. Set it to false",
            shift));
  }
}

}  // namespace

template <int dim>
SolvedCycle CycleSolver<dim>::solve_with_mean_heat(double cycle, const WearStage& wear,
                                                   const HeatStage& stage, const SolvedCycle* before) const {
  const Thermal heat = thermal(stage.seconds);
  const auto heated = pair_operator(heat);
  std::array<Vector, 2> unheated;
  std::array<Vector, 2> unheated_at_points;

  std::array<Vector, 2> rise;
  for_each_side([&](std::size_t side) {
    unheated[side] = heat[side]->unheated(moment(cycle, problem_.motion),
                                          bulk_temperature(problem_, body(side)), stage.start[side]);
    const SparseMatrix& transfer = bodies_[side]->transfer();
    unheated_at_points[side] = nodes_to_points(transfer) * unheated[side].head(transfer.rows());

    rise[side] = before != nullptr ? before->temperature_rise[side].mean : unheated[side];
  });
  const std::array convection{pair()->contact().convection(upper), pair()->contact().convection(lower)};
  const auto unloaded = [&](std::size_t side, const Conditions& when) {
    return surface_at(side, when, rise[side]);
  };

  const double tolerance = problem_.run.tolerance / (2 * refinement_);
  const double negligible_rise = 10 * tolerance;  // life moves by about 8 % a kelvin
  SolvedCycle solved;
  std::set<int> touching;  // it only grows, or an edge point might open and close by turns
  constexpr int most_turns = 40;
  for (int turn = 0; turn < most_turns; ++turn) {
    const SolvedCycle* from = turn > 0 && wear.cycles == 0 ? &solved : before;
    solved = heat_feeds_back() ? contacting(pair_operator(), unloaded, false).motion->solve(cycle, wear, from)
                               : motion().solve(cycle, wear, from);
    require_short_stroke(interface_, solved);
    MeanFriction friction(interface_, solved);
    touching.merge(friction.touching);
    const auto taken =
        heated->sharing({unheated_at_points, convection, friction.rule, {touching.begin(), touching.end()}})(
            friction.released);

    bool has_settled = true;
    for (const std::size_t side : {upper, lower}) {
      const auto& [flux, at_points, by_friction, of_friction] = taken[side];
      const Vector earlier = std::exchange(rise[side], unheated[side] + heat[side]->heated_by_flux(flux));

      has_settled = has_settled && (rise[side] - earlier).cwiseAbs().maxCoeff() <=
                                       tolerance * by_friction.maxCoeff() + negligible_rise;

      // No instant is hotter than if its heat went on for ever.
      solved.flash_left_out =
          std::max(solved.flash_left_out, (friction.peak_over_mean - 1) * by_friction.maxCoeff());

      for (Instant& instant : solved.instants) {
        instant.contact.temperature_rise[side] = at_points;
        instant.contact.friction_heat[side] = of_friction;
      }
      const Vector nodal = rise[side].head(rise[side].size() - 1);
      solved.temperature_rise[side] = {
          std::make_shared<const Matrix>(nodal.transpose().replicate(std::ssize(solved.instants), 1)),
          rise[side]};
    }
    if (has_settled || !heat_feeds_back()) {
      return solved;
    }
  }
  throw NoConvergence(
      fmt::format("at cycle {:g} the contact and its mean temperature do not settle together. "
                  "Lower the frequency, the friction or the thermal expansion",
                  cycle));
}

template SolvedCycle CycleSolver<2>::solve_with_mean_heat(double, const WearStage&, const HeatStage&,
                                                          const SolvedCycle*) const;
template SolvedCycle CycleSolver<3>::solve_with_mean_heat(double, const WearStage&, const HeatStage&,
                                                          const SolvedCycle*) const;

}  // namespace tribodamage::solver
