#include "solver/motion/rolling_motion.h"

#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

/// In 3D a surface is slower where it is nearer its axis (Heathcote's slip), and the turning has a part along
/// the normal where that leans to the side (spin). Both are per distance rolled.
Vector creep_by_shape(const ContactPair& pair) {
  const Interface& interface = pair.interface();
  if (!pair.body(upper).shape.is_solid()) {
    return {};
  }
  const int m = interface.size();
  const mesh::Track above = pair.body(upper).shape.track().value();
  const mesh::Track below = pair.body(lower).shape.track().value();
  Vector creep((interface.components() - 1) * m);
  for (int point = 0; point < m; ++point) {
    const double y = interface.y[point];
    creep[point] = above.curvature * above.drop_at(y) - below.curvature * below.drop_at(y);
    if (interface.components() == 3) {
      const double x = interface.x[point];
      const double rising = -below.curvature * (x - below.tip[0]) - above.curvature * (x - above.tip[0]);
      creep[m + point] = rising * interface.directions(2, m + point);
    }
  }
  return creep;
}

}  // namespace

RollingMotion::RollingMotion(const Problem& problem, const ContactPair& pair)
    : problem_(problem),
      pair_(pair),
      surfaces_{MovingSurface(pair.interface(), passage_of(problem, upper)),
                MovingSurface(pair.interface(), passage_of(problem, lower))},
      creep_(creep_by_shape(pair)) {}

SolvedCycle RollingMotion::solve(double cycle, const WearStage& wear, const SolvedCycle* before) const {
  const MotionSettings& settings = problem_.motion;
  const Conditions when = moment(cycle, settings);
  const double mean_speed = (passage_of(problem_, upper).speed + passage_of(problem_, lower).speed) / 2;
  Drive drive{.rolls = true,
              .shift = settings.slide_roll_ratio.value_or(0),
              .speed_per_slip = mean_speed,
              .is_in_one_row = !pair_.body(upper).shape.is_solid(),
              .creep = creep_};
  if (!settings.slide_roll_ratio && !contact_of(problem_).friction.is_zero()) {
    drive.tangential_load = settings.tangential_load.value_or(0) / problem_.thickness;
  }

  const SurfaceValues expected{surfaces_[upper].at_points(wear.expected_depth[upper]),
                               surfaces_[lower].at_points(wear.expected_depth[lower])};
  // What a body's material slips in a cycle, per length of the contact that it crosses.
  const auto slip_per_way = [&](std::size_t side, const ContactState& state) {
    return Vector(settings.period / passage_of(problem_, side).length() * state.slip_speed);
  };
  const auto wear_per_pressure = [&](std::size_t side, const ContactState& state) {
    return Vector(pair_.wear_factors(side, when, state, expected[side], state.slip_speed)
                      .cwiseProduct(slip_per_way(side, state)));
  };

  ContactLoading loading = pair_.loading(when, expected[upper] + expected[lower], drive);
  loading.worn_gap +=
      pair_.rounding_gap(upper, expected[upper][0]) + pair_.rounding_gap(lower, expected[lower][0]);
  if (surfaces_[lower].has_groove() && wear.cycles > 0) {
    const ContactState& like = before->last().contact;
    loading.worn_gap =
        surfaces_[upper].at_points(wear.depth[upper]) + surfaces_[lower].at_points(wear.depth[lower]);
    loading.groove_per_pressure =
        surfaces_[lower].groove() *
        (wear.cycles * (wear_per_pressure(upper, like) + wear_per_pressure(lower, like))).asDiagonal();
  }
  const CoupledContact& contact = pair_.contact();
  const ContactState state =
      contact.solve(loading, before != nullptr ? before->last().contact : contact.apart(loading.unloaded));

  const Vector& pressure = state.tractions.pressure;
  const Vector power = state.tractions.shear_size().cwiseProduct(state.slip_speed);
  SolvedCycle solved{.instants = {{when, state}},
                     .friction_energy = settings.period * power.dot(pair_.interface().areas)};
  for (const std::size_t side : {upper, lower}) {
    solved.wear[side] = surfaces_[side].passed(wear_per_pressure(side, state).cwiseProduct(pressure));
    solved.slip[side] = surfaces_[side].passed((pressure.array() > 0).select(slip_per_way(side, state), 0));
  }
  return solved;
}

WearLine RollingMotion::wear_line(std::size_t side) const {
  return surfaces_[side].line();
}

}  // namespace tribodamage::solver
