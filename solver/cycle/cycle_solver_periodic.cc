// The part of CycleSolver that couples a reciprocating contact with its periodic temperature.

#include <algorithm>

#include <fmt/format.h>

#include "solver/cycle/cycle_solver.h"

namespace tribodamage::solver {
namespace {

/// As in the trapezoid rule, an instant has half the slip of the increments before and after it.
std::vector<HeatedInstant> heat_released_in(const SolvedCycle& cycle) {
  const std::vector<Instant>& instants = cycle.instants;
  const auto seconds_to = [&](std::size_t i) {
    return instants[i].when.cycle_time - instants[i - 1].when.cycle_time;
  };
  std::vector<HeatedInstant> heated{{.shift = instants.front().material_shift}};
  for (std::size_t i = 1; i < instants.size(); ++i) {
    const std::size_t next = i % (instants.size() - 1) + 1;
    const ContactState& state = instants[i].contact;
    const Vector speed =
        (state.tractions.slip.cwiseAbs() + instants[next].contact.tractions.slip.cwiseAbs()) /
        (seconds_to(i) + seconds_to(next));
    heated.push_back({instants[i].material_shift,
                      state.friction.cwiseProduct(state.tractions.pressure).cwiseProduct(speed),
                      state.tractions.closed(), state.partition});
  }
  return heated;
}

bool has_own_temperature(const Body& body) {
  return body.temperature || std::ranges::any_of(body.boundaries, [](const Boundary& boundary) {
           return boundary.temperature || boundary.heat_flux;
         });
}

}  // namespace

template <int dim>
typename CycleSolver<dim>::Contacting CycleSolver<dim>::under(const PeriodicTemperature& temperature) const {
  std::array<Matrix, 2> displacements;
  std::array<Matrix, 2> rises;
  for_each_side([&](std::size_t side) {
    meter_.time("fields", [&] {
      displacements[side] = bodies_[side]->elastic().expansion(temperature.rise[side]);
      rises[side] = temperature.rise[side] * nodes_to_points(bodies_[side]->transfer()).transpose();
    });
  });
  const auto unloaded = [this, displacements, rises, times = motion().times()](std::size_t side,
                                                                               const Conditions& when) {
    const auto instant = std::ranges::lower_bound(times, when.cycle_time) - times.begin();
    return SurfaceResponse{
        bodies_[side]->elastic().unloaded_displacement(when) + displacements[side].col(instant),
        rises[side].row(instant)};
  };
  return contacting(pair_operator(), unloaded, true);
}

template <int dim>
PeriodicPair CycleSolver<dim>::periodic_pair(double cycle, const HeatStage& stage) const requires(dim == 2) {
  const Thermal heat = thermal(stage.seconds);
  PeriodicPair made{.interface = interface_, .times = motion().times(), .threads = threads_};
  for_each_side([&](std::size_t side) {
    const MeshedBody<dim>& meshed = bodies_[side]->meshed();
    // The fluctuation gets little way from the contact, so it has the properties there.
    const auto centre = std::ranges::lower_bound(meshed.layout.arcs, 0) - meshed.layout.arcs.begin();
    const NodalProperties& properties = bodies_[side]->properties();
    made.bodies[side] = {&meshed, properties.conductivity[centre], properties.heat_capacity[centre],
                         faces_of_given_temperature(problem_, body(side)),
                         pair()->contact().convection(side)};
    const Vector unheated = heat[side]->unheated(moment(cycle, problem_.motion),
                                                 bulk_temperature(problem_, body(side)), stage.start[side]);
    const auto rise = [unheated, own = heat[side]](const Vector& at_nodes) {
      return Vector((unheated + own->heated_at_nodes(at_nodes)).head(unheated.size() - 1));
    };
    made.means[side] = {rise, &heat[side]->nodal_resistance(static_cast<int>(meshed.layout.arcs.size()))};
  });
  return made;
}

/// The contact is solved under a temperature, and the temperature under that contact's heat, in turn.
template <int dim>
SolvedCycle CycleSolver<dim>::solve_periodic(double cycle, const WearStage& wear, const HeatStage& stage,
                                             const SolvedCycle* before) const requires(dim == 2) {
  const bool feeds_back = heat_feeds_back();
  if (!wear.needs_fields && !feeds_back) {
    SolvedCycle cold = motion().solve(cycle, wear, before);
    cold.periodic = before->periodic;
    return cold;
  }

  const PeriodicPair heated = periodic_pair(cycle, stage);
  // Life moves by about 8 % a kelvin.
  const double tolerance = problem_.run.tolerance / (4 * refinement_);
  const double negligible_rise = 4 * tolerance;
  std::shared_ptr<const PeriodicTemperature> temperature = before != nullptr ? before->periodic : nullptr;
  if (temperature && temperature->rise[upper].rows() != std::ssize(motion().times())) {
    temperature.reset();
  }
  SolvedCycle solved;
  std::vector<HeatedInstant> last_heats;
  constexpr int most_turns = 40;
  for (int turn = 0;; ++turn) {
    if (turn == most_turns) {
      throw NoConvergence(
          fmt::format("at cycle {:g} the contact and its temperature do not settle together, as in "
                      "thermoelastic instability. "
                      "Lower the frequency, the friction or the thermal expansion",
                      cycle));
    }
    const SolvedCycle* from = turn > 0 && wear.cycles == 0 ? &solved : before;
    solved = temperature && feeds_back ? under(*temperature).motion->solve(cycle, wear, from)
                                       : motion().solve(cycle, wear, from);
    // An edge point may open whenever it conducts, and close whenever it does not. Then it goes on
    // conducting.
    std::vector<HeatedInstant> heats = heat_released_in(solved);
    for (std::size_t i = 0; i < heats.size() && turn >= 2; ++i) {
      std::ranges::set_union(std::exchange(heats[i].touching, {}), last_heats[i].touching,
                             std::back_inserter(heats[i].touching));
    }
    last_heats = heats;
    const auto earlier = std::exchange(temperature, meter_.time("heat", [&] {
      return std::make_shared<const PeriodicTemperature>(
          solve_periodic_heat(heated, heats, tolerance / 2, temperature.get()));
    }));
    const auto has_settled = [&](std::size_t side) {
      const Matrix& rise = temperature->rise[side];
      return (rise - earlier->rise[side]).cwiseAbs().maxCoeff() <=
             2 * tolerance * rise.cwiseAbs().maxCoeff() + negligible_rise;
    };
    if (!feeds_back || (earlier && has_settled(upper) && has_settled(lower))) {
      break;
    }
  }

  // What different bulk temperatures conduct is no heat of friction.
  std::array<double, 2> conducted{};
  if (std::ranges::any_of(problem_.bodies, has_own_temperature) &&
      (before == nullptr || problem_.heat.is_transient)) {
    std::vector<HeatedInstant> at_rest = heat_released_in(solved);
    for (HeatedInstant& instant : at_rest) {
      instant.released.setZero();
    }
    conducted = meter_.time("heat", [&] {
      return solve_periodic_heat(heated, at_rest, tolerance / 2, temperature.get()).heat_taken;
    });
  }
  for (const std::size_t side : {upper, lower}) {
    const Matrix at_points = temperature->rise[side] * nodes_to_points(bodies_[side]->transfer()).transpose();
    for (int i = 0; Instant & instant : solved.instants) {
      instant.contact.temperature_rise[side] = at_points.row(i++);
      instant.contact.friction_heat[side] = temperature->heat_taken[side] - conducted[side];
    }
    solved.temperature_rise[side] = {{temperature, &temperature->rise[side]}, temperature->mean_rise[side]};
    solved.temperature_rise[side].mean.conservativeResizeLike(
        Vector::Zero(temperature->mean_rise[side].size() + 1));
  }
  solved.periodic = temperature;
  return solved;
}

template CycleSolver<2>::Contacting CycleSolver<2>::under(const PeriodicTemperature&) const;
template PeriodicPair CycleSolver<2>::periodic_pair(double, const HeatStage&) const;
template SolvedCycle CycleSolver<2>::solve_periodic(double, const WearStage&, const HeatStage&,
                                                    const SolvedCycle*) const;

}  // namespace tribodamage::solver
