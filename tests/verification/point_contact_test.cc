// A ball on a flat, axisymmetric and in 3D.

#include <cmath>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"
#include "tests/verification/solids.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::Geometry;

void expect_hertz(const Outcome& outcome, double tolerance) {
  expect_close("radius", outcome.contact().half_width, hertz_radius, 2 * tolerance);
  expect_close("peak pressure", outcome.contact().peak_pressure, hertz_pressure, tolerance);
  expect_close("peak von Mises", outcome.summary.bodies[1].peak_von_mises, 0.62004 * hertz_pressure,
               tolerance);
}

TEST(Ball, AxisymmetricHertz) {
  expect_hertz(run(with_ball(pressed_pair(), Geometry::axisymmetric)), 0.005);
}

TEST(Ball, SolidHertz) {
  const Outcome outcome = run(with_ball(pressed_pair(), Geometry::three_dimensional));
  expect_hertz(outcome, 0.02);
  EXPECT_NEAR(outcome.contact().peak_pressure / hertz_pressure, 1, 0.005);
}

/// At so low a speed the spot is all but at rest: θ = 3 Q / (8 k a) at its centre.
TEST(Ball, ASlowBallWarmsTheTrackWearsAndCracksIt) {
  Problem problem = with_ball(sliding_pair(0.1), Geometry::three_dimensional);
  problem.mesh.refinement = 0.6;
  problem.motion = {.kind = MotionKind::sliding, .period = 400, .speed = 1e-4};
  problem.heat = {.share_to_lower = 1};
  problem.bodies[0].material.wear = materials::Wear{.coefficient = 1e-17};
  problem.run.cycles = 20;
  const Outcome outcome = run(problem);
  expect_close("rise", outcome.summary.bodies[1].peak_temperature_rise, 3 * 1e-3 / (8 * 45 * hertz_radius),
               0.02);
  expect_close("volume", outcome.summary.bodies[0].wear.volume, 1e-17 * 100 * 0.04 * 20, 1e-3);
  expect_close("depth of the hot spot", outcome.life(1).depth, 0.48 * hertz_radius, 0.15);
  EXPECT_EQ(outcome.summary.bodies[1].crack.mode, CrackMode::delamination);
  EXPECT_GT(outcome.frame.cracks.offsets.size(), 4);
}

}  // namespace
}  // namespace tribodamage::solver::testing
