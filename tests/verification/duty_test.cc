// Blocks of load, speed and temperature, against sums over the blocks.

#include <cmath>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

TEST(Duty, ExposureAddsUpOverBlocksOfTemperature) {
  const auto rate_at = [](double temperature) {
    return std::exp((50e-6 * 500e6 - 120e3) / (8.314462618 * temperature)) / 1e-13;
  };
  Problem problem = pulled_bar(500e6);
  problem.duty = {{.cycles = 300}, {.cycles = 20, .temperature = 320}};
  problem.run = {.cycles = 950, .frames = 3};
  expect_close("exposure", run(problem).summary.probes[0].exposure, 900 * rate_at(293.15) + 50 * rate_at(320),
               1e-6);
}

TEST(Duty, WearAndTimeAddUpOverBlocksOfLoadAndSpeed) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  problem.bodies[0].material.wear = materials::Wear{.coefficient = 1e-16};
  MotionSettings faster = problem.motion;
  faster.speed *= 4;
  faster.period /= 4;
  problem.duty = {{100, problem.motion}, {50, faster, 6000}};
  problem.run.cycles = 300;
  const Outcome outcome = run(problem);
  expect_close("time", outcome.summary.time, 200 * 2 + 100 * 0.5, 1e-12);
  expect_close("volume", outcome.summary.bodies[0].wear.volume, 1e-16 * 0.4 * (200 * 4000 + 100 * 6000),
               1e-6);
  EXPECT_TRUE(outcome.warns("life_past_duty"));
}

TEST(Duty, AReciprocatingPairChangesItsStroke) {
  Problem problem = reciprocating_pair(0.02, 2e-4);
  problem.mesh.refinement = 0.5;
  problem.bodies[1].material.wear = materials::Wear{.coefficient = 1e-16};
  MotionSettings longer = problem.motion;
  longer.amplitude = 1e-3;
  longer.period = 0.1;
  problem.duty = {{1000, problem.motion}, {500, longer, 2000}};
  problem.run.cycles = 1500;
  expect_close("volume", run(problem).summary.bodies[1].wear.volume,
               1e-16 * 4 * (1000 * 2e-4 * 4000 + 500 * 1e-3 * 2000), 0.01);
}

}  // namespace
}  // namespace tribodamage::solver::testing
