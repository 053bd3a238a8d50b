// A passing body whose surface recedes, by a wear law or by its own damage.

#include <cmath>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"
#include "tests/verification/half_plane.h"

namespace tribodamage::solver::testing {
namespace {

/// Of the Poisson chain with ten states: the median of a gamma distribution of shape 9, over 9.
constexpr double median_exposure = 8.668951 / 9;

double rate_over_depth(const Problem& problem) {
  const HalfPlane exact(problem);
  double integral = 0;
  for (int layer = 0; layer < 1000; ++layer) {
    integral +=
        exact.exposure_per_cycle((layer + 0.5) * 0.002 * exact.half_width()) * 0.002 * exact.half_width();
  }
  return integral;
}

/// Material that rises at a steady speed gathers ∫ r dz / speed on its way to the surface.
TEST(Recession, WearCarriesDamageOffAndItLevelsOff) {
  Problem problem = sliding_pair(0.4);
  const double depth_per_cycle = rate_over_depth(problem) / 0.3;
  problem.bodies[1].material.wear = materials::Wear{.coefficient = depth_per_cycle / 4e5};
  problem.probes = {{"", 1, {0, 0}}};
  problem.run.cycles = 20000;
  const Outcome outcome = run(problem);
  expect_close("surface exposure", outcome.summary.probes[0].exposure, 0.3, 0.03);
  EXPECT_EQ(outcome.summary.bodies[1].crack.mode, CrackMode::none);
  EXPECT_TRUE(std::isinf(outcome.life(1).mean));
  EXPECT_TRUE(outcome.warns("wear_outruns_damage"));
}

TEST(Recession, TheLifeOfAWearingBodyDoesNotDependOnTheLengthOfTheRun) {
  Problem problem = sliding_pair(0.4);
  problem.mesh.refinement = 0.5;
  problem.bodies[1].material.wear = materials::Wear{.coefficient = rate_over_depth(problem) / 1.5 / 4e5};
  problem.run.cycles = 10;
  const double extrapolated = run(problem).life(1).b50;
  problem.run.cycles = 1e4;
  expect_close("median life", extrapolated, run(problem).life(1).b50, 0.01);
  EXPECT_GT(extrapolated, 1.3 * HalfPlane(problem).hot_spot_life());
}

TEST(Recession, AFailingSurfaceRecedesAtASteadySpeed) {
  Problem problem = sliding_pair(0.4);
  problem.damage.removes_material = true;
  problem.run = {.cycles = 1e5, .frames = 2};
  const Outcome outcome = run(problem);
  const auto& history = outcome.history;
  ASSERT_EQ(history.back().back().name, "bodies.track.wear.max_depth");
  expect_close("speed", (history[2].back().value - history[1].back().value) / 5e4,
               rate_over_depth(problem) / median_exposure, 0.03);
  expect_close("life", outcome.life(1).mean, HalfPlane(problem).hot_spot_life(), 0.03);
  EXPECT_LT(std::ranges::max(values_of(outcome.frame.volume.cell_data, "failure_probability")), 0.5);
}

TEST(Recession, ASheetComesOffAboveADelamination) {
  Problem problem = sliding_pair(0.1);
  problem.damage.removes_material = true;
  problem.run.cycles = 2e5;
  const Outcome outcome = run(problem);
  ASSERT_EQ(outcome.tables.at("particles").size(), 1);
  const auto& sheet = outcome.tables.at("particles").front();
  expect_close("cycle", sheet[0].value, outcome.life(1).b50, 0.005);
  expect_close("thickness", sheet[3].value, outcome.life(1).depth, 0.02);
  EXPECT_GT(outcome.summary.bodies[1].wear.max_depth, sheet[3].value);
}

TEST(Recession, ABodyThatWearsThroughEndsTheRunAndSaysWhen) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  problem.bodies[1].material.kinetics.reset();
  problem.bodies[1].material.wear = materials::Wear{.coefficient = 1e-12};
  problem.run = {.cycles = 1e9, .frames = 4};
  const Outcome outcome = run(problem);
  EXPECT_TRUE(outcome.warns("worn_through"));
  EXPECT_TRUE(outcome.warns("deep_wear"));
  expect_close("cycles", outcome.summary.cycles, 0.2 / (1e-12 * 4e5), 0.001);
  EXPECT_EQ(outcome.frame.cycle, outcome.summary.cycles);
}

}  // namespace
}  // namespace tribodamage::solver::testing
