// A body at rest whose mesh follows its surface.

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

/// Of a body in the last frame, from its cells' outlines.
double section_of(const Outcome& outcome, double body) {
  const Grid& volume = outcome.frame.volume;
  double section = 0;
  for (std::size_t cell = 0; const double owner : values_of(volume.cell_data, "body")) {
    const auto at = [&](std::size_t node, std::size_t axis) {
      return volume.points[3 * volume.connectivity[9 * cell + node] + axis];
    };
    for (const auto& [a, m, b] : {std::array<std::size_t, 3>{0, 1, 2}, {2, 5, 8}, {8, 7, 6}, {6, 3, 0}}) {
      // The chord's triangle from the origin, and the parabola's segment: 4/3 of its inscribed triangle.
      const auto cross = [&](std::size_t i, std::size_t j) {
        return (at(i, 0) * at(j, 1) - at(j, 0) * at(i, 1)) / 2;
      };
      section += owner == body ? cross(a, b) + 4.0 / 3 * (cross(a, m) + cross(m, b) - cross(a, b)) : 0;
    }
    ++cell;
  }
  return section;
}

Problem wearing_pad(double section) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  problem.bodies[1].material.kinetics.reset();
  problem.bodies[0].material.wear = materials::Wear{.coefficient = section / (4e5 * 0.4 * 1000)};
  return problem;
}

TEST(DeepWear, ACrownLosesTheSegmentThatArchardsLawGives) {
  const double depth = 5e-4;
  const double angle = std::acos(1 - depth / 0.01);
  const double segment = 1e-4 * (angle - std::sin(2 * angle) / 2);
  const Outcome outcome = run(wearing_pad(segment));
  EXPECT_GT(outcome.summary.cost.factorisations, 10);
  expect_close("volume", outcome.summary.bodies[0].wear.volume, 0.01 * segment, 1e-6);
  expect_close("depth", outcome.summary.bodies[0].wear.max_depth, depth, 0.01);
  expect_close("section lost by the mesh", std::numbers::pi * 1e-4 / 2 - section_of(outcome, 0), segment,
               0.005);
}

TEST(DeepWear, AShorterPinRunsCooler) {
  Problem problem = wearing_pad(0.004 * 0.003);
  problem.bodies[0].shape = upper_block(0.004, 0.005);
  problem.contact->friction = 0.01;
  problem.heat = {.share_to_lower = 0};
  problem.probes = {{"", 0, {0, 0.0031}}};
  const double flux = 0.01 * 4e5 * 0.2 / 0.004;
  const Outcome outcome = run(problem);
  expect_close("rise", outcome.summary.probes[0].temperature - 293.15, flux * 0.0019 / 45, 0.01);
}

/// Here the rate depends on the temperature alone, which varies along the pin in the first cycle, and is low
/// after it.
TEST(DeepWear, DamageStaysWithTheMaterial) {
  Problem problem = wearing_pad(0.004 * 0.002);
  Body& pin = problem.bodies[0];
  pin.shape = upper_block(0.004, 0.005);
  pin.material.kinetics = {.activation_energy = 100e3, .activation_volume = 1e-15};
  pin.temperature = varying({materials::Variable::cycle, materials::Variable::y},
                            [](const auto& at) { return at.cycle < 1 ? 300 + 1e4 * at.position[1] : 200; });
  problem.probes = {{"", 0, {0, 0.003}}};
  expect_close("exposure", run(problem).summary.probes[0].exposure,
               2 * std::exp(-100e3 / (8.314462618 * 330)) / 1e-13, 0.02);
}

TEST(DeepWear, ACrackThatWearsAwayIsFoundWhateverTheFrames) {
  Problem problem = wearing_pad(2e-8);
  problem.bodies[0].material.kinetics = {.activation_energy = 96e3, .activation_volume = 50e-6};
  const Outcome outcome = run(problem);
  ASSERT_LT(outcome.life(0).b50, 1000);
  expect_close("cycle", outcome.summary.bodies[0].crack.cycle, outcome.life(0).b50, 1e-6);
}

TEST(DeepWear, AFailingPadShedsItsSurfaceAndSpreadsItsLoad) {
  Problem problem = sliding_pair(0.4);
  problem.mesh.refinement = 0.5;
  std::swap(problem.bodies[0].material.kinetics, problem.bodies[1].material.kinetics);
  problem.mesh.fine_half_width = 6e-4;
  problem.bodies[0].material.kinetics->activation_energy = 135e3;
  problem.run.cycles = 1;
  const double life = run(problem).life(0).b50;
  problem.damage.removes_material = true;
  problem.run.cycles = std::ceil(5 * life);
  const Outcome outcome = run(problem);
  expect_close("life", outcome.life(0).b50, life, 0.001);
  EXPECT_GT(outcome.summary.bodies[0].wear.max_depth, 0);
  EXPECT_LT(outcome.history.back()[3].value, outcome.contact().peak_pressure);
  EXPECT_LT(std::ranges::max(values_of(outcome.frame.volume.cell_data, "failure_probability")), 0.6);
}

}  // namespace
}  // namespace tribodamage::solver::testing
