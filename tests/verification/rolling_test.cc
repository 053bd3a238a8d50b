#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"
#include "tests/verification/half_plane.h"

namespace tribodamage::solver::testing {
namespace {

/// So light that the bodies are half-planes. A finite roller creeps by about P / (R E) even when it rolls
/// freely.
constexpr double light_load = 4;

Problem rolling_pair(double friction) {
  Problem problem = sliding_pair(friction);
  problem.motion.kind = MotionKind::rolling;
  return problem;
}

/// Carter: c = a √(1 − Q / μP), and the creep is μ (a − c) / R.
TEST(Rolling, CartersStickZoneAndCreep) {
  for (const double share : {0.6, -0.3}) {
    Problem problem = rolling_pair(0.3);
    problem.contact->normal_load = light_load;
    problem.motion.tangential_load = share * 0.3 * light_load;
    const ContactSummary contact = run(problem).contact();
    const double a = HalfPlane(problem).half_width();
    const double c = a * std::sqrt(1 - std::abs(share));
    const double creep = std::copysign(0.3 * (a - c) / 0.01, share);
    expect_close("stick half-width", contact.stick_half_width, c, 0.04);
    expect_close("creep", contact.slide_roll_ratio, creep, 0.03);
    expect_close("energy", contact.friction_energy_per_cycle, *problem.motion.tangential_load * creep * 0.4,
                 0.05);
  }
}

TEST(Rolling, ACreepGivesCartersForce) {
  Problem problem = rolling_pair(0.3);
  problem.contact->normal_load = light_load;
  problem.motion.slide_roll_ratio = 0.3 * HalfPlane(problem).half_width() / 0.01 / 2;
  expect_close("force", run(problem).contact().tangential_load, 0.75 * 0.3 * light_load, 0.02);
}

TEST(Rolling, EachBodyTakesDamageOnceATurn) {
  Problem problem = rolling_pair(0);
  problem.bodies[0].material.kinetics = kinetics();
  expect_close("track life", run(problem).life(1).mean, HalfPlane(problem).hot_spot_life(), 0.03);

  // Like rollers meet like fields, but here the upper one comes round twice a cycle.
  problem.bodies[1].shape = {.kind = mesh::ShapeKind::cylinder, .radius = 0.01};
  problem.motion.period = 4 * std::numbers::pi * 0.01 / 0.2;
  const Outcome outcome = run(problem);
  expect_close("life ratio", outcome.life(0).mean / outcome.life(1).mean, 0.5, 0.001);
  EXPECT_TRUE(outcome.warns("period_not_one_turn"));
}

/// Fast surfaces of one material share the heat as the roots of their speeds.
TEST(Rolling, GrossSlipHeatsAndWearsBothBodies) {
  Problem problem = rolling_pair(0.05);
  problem.heat.enabled = true;
  problem.motion = {.kind = MotionKind::rolling, .period = 0.04, .speed = 10, .slide_roll_ratio = 2.0 / 3};
  for (Body& body : problem.bodies) {
    body.material.wear = materials::Wear{.coefficient = 1e-18};
    body.material.thermal_expansion = 1.2e-5;
  }
  const Outcome outcome = run(problem);
  expect_close("heat share", outcome.contact().heat_share_to_lower, 1 / (1 + std::sqrt(0.5)), 0.005);
  for (const BodySummary& body : outcome.summary.bodies) {
    expect_close("volume", body.wear.volume, 1e-18 * 4000 * 5 * 0.04 * 1000, 0.005);
  }
  expect_close("depth ratio",
               outcome.summary.bodies[0].wear.max_depth / outcome.summary.bodies[1].wear.max_depth,
               0.4 / (2 * std::numbers::pi * 0.01), 1e-9);
}

}  // namespace
}  // namespace tribodamage::solver::testing
