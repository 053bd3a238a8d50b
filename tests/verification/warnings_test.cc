#include <cmath>

#include <gtest/gtest.h>

#include "materials/base/failure.h"
#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

TEST(Warnings, YieldOnlyAboveTheStrength) {
  Problem problem = pulled_bar(500e6);
  const double von_mises = 500e6 * std::sqrt(1 - 0.3 + 0.3 * 0.3);
  for (const double share : {0.99, 1.01}) {
    problem.bodies[0].material.yield_strength = share * von_mises;
    EXPECT_EQ(run(problem).warns("yield_exceeded"), share < 1);
  }
}

TEST(Warnings, YieldBetweenFramesInABodyWithoutKinetics) {
  Problem problem = pulled_bar(varying({materials::Variable::cycle}, [](const auto& at) {
    return at.cycle > 440 && at.cycle < 460 ? 9e8 : 1e8;
  }));
  problem.run.cycles = 1000;
  problem.bodies[0].material.kinetics.reset();
  problem.bodies[0].material.yield_strength = 6e8;
  EXPECT_TRUE(run(problem).warns("yield_exceeded"));
}

TEST(Warnings, BarrierGoneOnlyAboveItsStress) {
  EXPECT_FALSE(run(pulled_bar(2390e6)).warns("barrier_gone"));
  const Outcome past = run(pulled_bar(2410e6));
  EXPECT_TRUE(past.warns("barrier_gone"));
  EXPECT_NEAR(past.life(0).mean, 1e-13, 1e-19);
}

TEST(Warnings, LifeUnderOneCycle) {
  for (const double stress : {500e6, 2000e6}) {
    const Outcome outcome = run(pulled_bar(stress));
    EXPECT_EQ(outcome.warns("life_under_one_cycle"), kinetics().rate(stress, 293.15) > 1);
    EXPECT_EQ(outcome.warns("life_under_one_cycle"), stress > 1000e6);
  }
}

TEST(Warnings, AgeingOverTheRunOrOverTheLife) {
  Problem problem = pulled_bar(500e6);
  for (const double exposure : {0.09, 0.11}) {
    problem.run.cycles = std::round(exposure / kinetics().rate(0, 293.15));
    EXPECT_EQ(run(problem).warns("ageing"), exposure > 0.1);
  }
  EXPECT_TRUE(run(pulled_bar(50e6)).warns("ageing"));
}

TEST(Warnings, ContactPastTheFineMesh) {
  Problem problem = pressed_pair();
  problem.mesh = {.refinement = 0.5, .fine_half_width = 1.5e-4};
  EXPECT_TRUE(run(problem).warns("contact_at_mesh_edge"));
}

TEST(Warnings, LifeErrorOfASensitiveMaterialOnACoarseMesh) {
  Problem problem = sliding_pair(0.4);
  problem.bodies[1].material.kinetics =
      materials::Kinetics{.activation_energy = 320e3, .activation_volume = 250e-6};
  problem.mesh.refinement = 0.4;
  const Outcome outcome = run(problem);
  EXPECT_GT(outcome.life(1).stress_sensitivity, 95);
  EXPECT_TRUE(outcome.warns("life_error"));
  EXPECT_FALSE(outcome.warns("singular_hot_spot"));
}

void expect_cured_by_averaging(Problem problem, std::size_t body, double length) {
  problem.mesh.refinement = 1;
  EXPECT_TRUE(run(problem).warns("singular_hot_spot"));
  problem.damage.averaging_length = length;
  const Outcome averaged = run(problem);
  EXPECT_FALSE(averaged.warns("singular_hot_spot"));
  EXPECT_TRUE(averaged.warns("singular_stress"));
  problem.mesh.refinement = 1.5;
  EXPECT_NEAR(run(problem).life(body).mean / averaged.life(body).mean, 1, 0.05);
}

TEST(Warnings, SingularEdgeOfAFlatPad) {
  Problem problem = sliding_pair(0.2);
  problem.bodies[0].shape = upper_block(0.001, 0.0005);
  expect_cured_by_averaging(problem, 1, 5e-5);
}

TEST(Warnings, SingularClampedCorner) {
  Problem problem = pulled_bar(300e6);
  problem.bodies[0].boundaries[0].fix = {true, true};
  expect_cured_by_averaging(problem, 0, 5e-4);
}

TEST(Warnings, AHotSpotThatWearsAwayAfterTheRun) {
  Problem problem = sliding_pair(0.4);
  problem.mesh.refinement = 0.5;
  problem.bodies[0].material.kinetics =
      materials::Kinetics{.activation_energy = 150e3, .activation_volume = 50e-6};
  problem.bodies[0].material.wear = materials::Wear{.coefficient = 4e-14};
  const Outcome outcome = run(problem);

  EXPECT_TRUE(outcome.warns("worn_hot_spot"));
}

TEST(Warnings, AHotSpotOutsideTheRangeOfItsSpecimens) {
  Problem problem = pulled_bar(500e6);
  materials::Kinetics& fitted = *problem.bodies[0].material.kinetics;
  fitted.stress_range = {400e6, 600e6};
  fitted.temperature_range = {293.15, 293.15};
  EXPECT_FALSE(run(problem).warns("outside_calibration"));
  fitted.stress_range = {550e6, 600e6};
  EXPECT_TRUE(run(problem).warns("outside_calibration"));
  fitted.stress_range.reset();
  fitted.temperature_range = {700, 900};
  EXPECT_TRUE(run(problem).warns("outside_calibration"));
}

TEST(Warnings, AContactTooWideForItsCylinder) {
  Problem problem = pressed_pair();
  problem.mesh.refinement = 0.5;
  problem.contact->normal_load = 4000 * 120;
  EXPECT_TRUE(run(problem).warns("wide_contact"));
  problem.contact->normal_load = 4000 * 300;
  EXPECT_THROW(preview(problem), BadInput);
}

}  // namespace
}  // namespace tribodamage::solver::testing
