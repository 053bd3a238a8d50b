// A bar under uniform stress, where the chains and lives have closed forms.

#include <cmath>
#include <numbers>
#include <numeric>

#include <gtest/gtest.h>

#include "materials/base/failure.h"
#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

using materials::Variable;

constexpr double room = 293.15;

double rate_at(double stress) {
  return std::exp((50e-6 * stress - 120e3) / (8.314462618 * room)) / 1e-13;
}
double sensitivity_at(double stress) {
  return 50e-6 * stress / (8.314462618 * room);
}

TEST(Bar, LifeIsZhurkovsAndTheCrackCrossesIt) {
  Problem problem = pulled_bar(500e6);
  problem.run = {.cycles = 1e4, .frames = 3};
  const Outcome outcome = run(problem);
  EXPECT_NEAR(outcome.life(0).mean * rate_at(500e6), 1, 1e-7);
  EXPECT_NEAR(outcome.life(0).stress_sensitivity, sensitivity_at(500e6), 1e-7);
  EXPECT_LT(outcome.life(0).error_estimate, 1e-7);
  for (const double life : values_of(outcome.frame.volume.cell_data, "life")) {
    ASSERT_NEAR(life * rate_at(500e6), 1, 1e-7);
  }
  const CrackSummary& crack = outcome.summary.bodies[0].crack;
  EXPECT_EQ(crack.mode, CrackMode::surface);
  EXPECT_NEAR(crack.length, 0.01, 1e-8);
  EXPECT_EQ(outcome.frame.cracks.offsets.size(), 2);
  EXPECT_TRUE(outcome.summary.warnings.empty());
}

TEST(Bar, PartLifeFallsWithTheStressedVolume) {
  Problem problem = pulled_bar(500e6);
  problem.damage.initial_probabilities = {1, 0};
  problem.bodies[0].material.kinetics->reference_volume = 0.02 * 0.01 * 0.01 / 8;
  const PartLife life = run(problem).summary.bodies[0].part_life.value();
  EXPECT_NEAR(life.b50 * 8 * rate_at(500e6), std::log(2), 1e-6);
  EXPECT_NEAR(life.b10 * 8 * rate_at(500e6), -std::log(0.9), 1e-6);
}

TEST(Bar, AFarSmallerPartThanItsSpecimensLivesDeepIntoTheTail) {
  Problem problem = pulled_bar(500e6);
  problem.damage.initial_probabilities = {1, 0, 0};
  problem.bodies[0].material.kinetics->reference_volume = 0.02 * 0.01 * 0.01 * 1e5;
  const double steps = 2 * rate_at(500e6) * run(problem).summary.bodies[0].part_life.value().b50;
  EXPECT_NEAR((steps - std::log1p(steps)) / 1e5, std::log(2), 1e-6);
}

TEST(Bar, ASineLoadGivesABesselFunction) {
  for (const double amplitude : {100e6, 1000e6}) {
    Problem problem = pulled_bar(varying({Variable::cycle_time}, [=](const auto& at) {
      return 1100e6 + amplitude * std::sin(2 * std::numbers::pi * at.cycle_time + 0.3);
    }));
    problem.mesh.refinement = 1;  // which also spaces the instants
    const Outcome outcome = run(problem);
    EXPECT_NEAR(outcome.life(0).mean * rate_at(1100e6) * std::cyl_bessel_i(0, sensitivity_at(amplitude)), 1,
                2e-3);
  }
}

TEST(Bar, AShortPulseInTheCycleIsNotMissed) {
  const Outcome outcome = run(pulled_bar(varying({Variable::cycle_time}, [](const auto& at) {
    return at.cycle_time > 0.41 && at.cycle_time < 0.412 ? 900e6 : 0;
  })));
  EXPECT_NEAR(outcome.life(0).mean * (0.002 * rate_at(900e6) + 0.998 * rate_at(0)), 1, 1e-4);
}

TEST(Bar, ARampOverTheRunIsIntegratedToTheTolerance) {
  Problem problem = pulled_bar(
      varying({Variable::cycle}, [](const auto& at) { return 500e6 * std::sqrt(at.cycle / 1e4); }));
  problem.run.cycles = 1e4;
  const double s = sensitivity_at(500e6);
  const double exact = 1e4 * rate_at(0) * 2 * (std::exp(s) * (s - 1) + 1) / (s * s);
  EXPECT_NEAR(run(problem).summary.probes[0].exposure / exact, 1, problem.run.tolerance);
}

TEST(Bar, BernoulliStatesAreTheMatrixProductOverTwoBlocksOfLoad) {
  const auto stress = [](double cycle) { return cycle < 20 ? 500e6 : 530e6; };
  Problem problem = pulled_bar(varying({Variable::cycle}, [&](const auto& at) { return stress(at.cycle); }));
  problem.damage.chain = materials::ChainKind::bernoulli;
  problem.motion.period = 150;
  problem.run = {.cycles = 33, .frames = 2};
  std::vector<double> state = problem.damage.initial_probabilities;
  for (int cycle = 0; cycle < 33; ++cycle) {
    for (std::size_t k = 9; k-- > 0;) {
      const double moved = 9 * 150 * rate_at(stress(cycle)) * state[k];
      state[k] -= moved;
      state[k + 1] += moved;
    }
  }
  const Outcome outcome = run(problem);
  for (std::size_t k = 0; k < 10; ++k) {
    EXPECT_NEAR(outcome.summary.probes[0].state_probabilities[k], state[k], 1e-6);
    EXPECT_NEAR(values_of(outcome.frame.volume.cell_data, "state_probabilities")[k], state[k], 1e-6);
  }
}

TEST(Bar, HeldBetweenWallsItIsStressedByItsOwnTemperature) {
  Problem problem = pulled_bar(0);
  problem.bodies[0].boundaries.back() = {.face = mesh::Face::right, .fix = {true, false}};
  problem.bodies[0].temperature = room + 100;
  problem.bodies[0].material.thermal_expansion = 1e-5;
  const materials::Stress stress = run(problem).summary.probes[0].stress;
  EXPECT_NEAR(stress[0], -210e9 * 1e-3 / 0.7, 1);
  EXPECT_NEAR(stress[1], 0, 1);
  EXPECT_NEAR(stress[2], stress[0], 1);
}

TEST(Bar, WhatCannotBeFollowedIsRefused) {
  Problem too_long_a_cycle = pulled_bar(500e6);
  too_long_a_cycle.damage.chain = materials::ChainKind::bernoulli;
  too_long_a_cycle.motion.period = 1.01 / (9 * rate_at(500e6));
  EXPECT_THROW(run(too_long_a_cycle), BadInput);

  Problem oscillating = pulled_bar(varying(
      {Variable::cycle}, [](const auto& at) { return 1e8 * std::sin(2 * std::numbers::pi * at.cycle); }));
  oscillating.run.cycles = 1e6;
  EXPECT_THROW(preview(oscillating), BadInput);
}

}  // namespace
}  // namespace tribodamage::solver::testing
