// Friction, rolling, reciprocation and grooves in 3D.

#include <algorithm>

#include <gtest/gtest.h>

#include "tests/verification/solids.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::Geometry;
using std::numbers::pi;

constexpr double shear_modulus = 210e9 / 2.6;

/// Mindlin: c = a (1 − Q / μP)^⅓, and the loss of a cycle (Johnson, Contact Mechanics, 7.60).
TEST(SolidFriction, MindlinsStickZoneAndLoss) {
  Problem problem = with_solid_ball(reciprocating_pair(0.5, 0));
  constexpr double share = 0.8;
  problem.motion.tangential_load = share * 50;
  const ContactSummary contact = run(problem).contact();
  const double node_spacing = hertz_radius / 7;
  EXPECT_NEAR(contact.stick_half_width, hertz_radius * std::cbrt(1 - share), node_spacing);
  const double loss = 0.9 * 50 * 50 / hertz_radius * 2 * 1.7 / shear_modulus *
                      (1 - std::pow(1 - share, 5.0 / 3) - 5 * share / 6 * (1 + std::pow(1 - share, 2.0 / 3)));
  expect_close("loss", contact.friction_energy_per_cycle, loss, 0.05);
}

/// A hard ball drags a soft flat outward in every direction.
TEST(SolidFriction, AStaticBallAgreesWithTheAxisymmetricOne) {
  Problem plain = pressed_pair();
  plain.contact->friction = 0.5;
  plain.bodies[1].material.youngs_modulus = 21e9;
  plain.bodies[1].material.poissons_ratio = 0;
  const double radius = 1.7 * hertz_radius;
  plain.probes = {{"", 1, {0.5 * radius, -0.2 * radius}}};
  const Outcome round = run(with_ball(plain, Geometry::axisymmetric));
  plain.probes = {{"", 1, {0.5 * radius, 0, -0.2 * radius}}, {"", 1, {0, 0.5 * radius, -0.2 * radius}}};
  const Outcome solid = run(with_solid_ball(plain));
  expect_close("peak pressure", solid.contact().peak_pressure, round.contact().peak_pressure, 0.02);
  const materials::Stress& radial = round.summary.probes[0].stress;
  expect_close("radial stress along x", solid.summary.probes[0].stress[0], radial[0], 0.03);
  expect_close("radial stress along y", solid.summary.probes[1].stress[1], radial[0], 0.03);
}

/// Kalker's coefficient C₁₁ is 4.31 at ν = 0.3. At so small a force, Vermeulen and Johnson's cubic adds only
/// 2 % to that. The error is of first order in the cell size.
TEST(SolidRolling, CreepConvergesToKalkers) {
  // So light that the bodies are half-spaces. Their curvature adds a creep of about (a / R)², which
  // here is 1 % of the whole.
  constexpr double load = 1e-4;
  const double radius = hertz_radius / 100;
  Problem problem = with_solid_ball(sliding_pair(0.3), 0.5);
  problem.motion = {.kind = MotionKind::rolling,
                    .period = 2 * pi * 0.02 / 0.2,
                    .speed = 0.2,
                    .tangential_load = 0.015 * load};
  problem.contact->normal_load = load;
  problem.bodies[0].shape.radius = 0.02;
  problem.bodies[1].shape = problem.bodies[0].shape;
  problem.bodies[1].shape.is_upper = false;
  problem.bodies[1].material.kinetics.reset();
  const double exact = 0.9 * load / (shear_modulus * radius * radius * 4.31) * (1 - std::cbrt(0.95));
  const double coarse = run(problem).contact().slide_roll_ratio;
  problem.mesh.refinement = 1;
  const double fine = run(problem).contact().slide_roll_ratio;
  expect_close("creep on cells twice as large", coarse, exact, 0.05);
  expect_close("creep", fine, exact, 0.02);
  expect_close("creep, extrapolated", 2 * fine - coarse, exact, 0.02);
  EXPECT_LT(std::abs(fine - exact), std::abs(coarse - exact));
}

TEST(SolidRolling, LikeBallsHaveLikeLives) {
  Problem problem = with_solid_ball(sliding_pair(0.3), 0.5);
  problem.motion = {
      .kind = MotionKind::rolling, .period = 2 * pi * 0.02 / 0.2, .speed = 0.2, .tangential_load = 0.0015};
  problem.contact->normal_load = 0.1;
  problem.bodies[0].shape.radius = 0.02;
  problem.bodies[0].material.kinetics = kinetics();
  problem.bodies[1].shape = problem.bodies[0].shape;
  problem.bodies[1].shape.is_upper = false;
  const Outcome outcome = run(problem);
  expect_close("life of one ball over the other's", outcome.life(0).mean / outcome.life(1).mean, 1, 0.02);
}

/// Once the groove is far deeper than the elastic approach, it has the ball's shape.
TEST(Groove, HoldsArchardsVolumeInTheBallsShape) {
  Problem problem = with_solid_ball(sliding_pair(0.1), 0.6);
  problem.bodies[1].material.kinetics.reset();
  constexpr double section = 6e-8;
  problem.bodies[1].material.wear = materials::Wear{.coefficient = section / 100 / 1000};
  problem.run.tolerance = 0.03;
  const Outcome outcome = run(problem);
  const WearSummary& wear = outcome.summary.bodies[1].wear;
  expect_close("volume", wear.volume, section * 0.4, 1e-6);
  expect_close("depth", wear.max_depth, std::pow(1.5 * section * 0.01, 2.0 / 3) / (2 * 0.01), 0.03);
  EXPECT_LE(std::ranges::max(values_of(outcome.frame.surface.cell_data, "wear_depth")), wear.max_depth);
}

/// The middle of a long stroke is passed twice a cycle, as in sliding.
TEST(SolidReciprocation, ALongStrokeWearsAndDamagesAsSlidingDoes) {
  Problem problem = with_solid_ball(sliding_pair(0.05), 0.6);
  problem.bodies[1].material.wear = materials::Wear{.coefficient = 1e-20};
  problem.probes = {{"", 1, {0, 0, -0.5 * hertz_radius}}};
  problem.run.cycles = 10;
  problem.motion = {.kind = MotionKind::sliding, .period = 10, .speed = 8e-3};
  const Outcome sliding = run(problem);
  problem.motion = {.kind = MotionKind::reciprocating, .amplitude = 2e-3, .waveform = Waveform::triangle};
  const Outcome outcome = run(problem);
  const WearSummary& wear = outcome.summary.bodies[1].wear;
  expect_close("volume", wear.volume, 1e-20 * 100 * 8e-3 * 10, 0.01);
  expect_close("depth", wear.max_depth, 2 * 10 * 1e-20 * hertz_pressure * pi * hertz_radius / 2, 0.04);
  expect_close("half-length", wear.half_width, 2e-3 + hertz_radius, 0.03);
  expect_close("exposure", outcome.summary.probes[0].exposure, 2 * sliding.summary.probes[0].exposure, 0.1);
}

}  // namespace
}  // namespace tribodamage::solver::testing
