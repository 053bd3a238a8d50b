// The iterative solver against the direct one, which the other tests hold to closed forms.

#include <algorithm>

#include <gtest/gtest.h>

#include "tests/verification/solids.h"

namespace tribodamage::solver::testing {
namespace {

void expect_same(const std::vector<Array>& found, const std::vector<Array>& wanted, const char* name,
                 double tolerance) {
  const std::vector<double>& values = values_of(found, name);
  const std::vector<double>& exact = values_of(wanted, name);
  ASSERT_EQ(values.size(), exact.size());
  double size = 0;
  double error = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    size = std::max(size, std::abs(exact[i]));
    error = std::max(error, std::abs(values[i] - exact[i]));
  }
  EXPECT_LE(error, tolerance * size) << name;
}

void expect_both_forms_agree(Problem problem) {
  problem.run.frames = 1;
  const Outcome direct = run(problem);
  problem.run.solver = SolverKind::iterative;
  const Outcome iterative = run(problem);
  EXPECT_FALSE(direct.summary.cost.is_iterative);
  EXPECT_GT(iterative.summary.cost.linear_iterations, 0);
  for (const char* name : {"pressure", "shear", "wear_depth"}) {
    expect_same(iterative.frame.surface.cell_data, direct.frame.surface.cell_data, name, 1e-4);
  }
  expect_same(iterative.frame.volume.point_data, direct.frame.volume.point_data, "stress", 1e-4);
  for (std::size_t body = 0; body < problem.bodies.size(); ++body) {
    const BodySummary& wanted = direct.summary.bodies[body];
    EXPECT_NEAR(iterative.summary.bodies[body].peak_temperature_rise, wanted.peak_temperature_rise,
                1e-4 * wanted.peak_temperature_rise);
    if (wanted.life) {
      EXPECT_NEAR(iterative.life(body).mean / wanted.life->mean, 1, 1e-3);
    }
  }
}

constexpr double coarse = 0.4;

TEST(IterativeSolver, RollsWithStickAndSlip) {
  Problem problem = with_solid_ball(sliding_pair(0.3), coarse);
  problem.motion = {.kind = MotionKind::rolling, .period = 1, .speed = 0.2, .tangential_load = 15};
  expect_both_forms_agree(problem);
}

TEST(IterativeSolver, FretsWithItsMeanHeat) {
  Problem problem = with_solid_ball(reciprocating_pair(0.5, 0), coarse);
  problem.motion.tangential_load = 35;
  problem.heat.enabled = true;
  expect_both_forms_agree(problem);
}

TEST(IterativeSolver, WarmsACooledTrackThroughAConductanceAndAveragesItsStress) {
  Problem problem = with_solid_ball(coupled_pair(), coarse);
  problem.heat.conductance = 2e5;
  problem.heat.convection = 500;
  problem.bodies[0].temperature = 330;
  problem.bodies[1].cooling = 0.2;
  problem.damage.averaging_length = 0.3 * hertz_radius;
  expect_both_forms_agree(problem);
}

TEST(IterativeSolver, WearsAGroove) {
  Problem problem = with_solid_ball(sliding_pair(0.1), coarse);
  problem.bodies[1].material.wear = materials::Wear{.coefficient = 1e-15};
  problem.run.tolerance = 0.03;
  expect_both_forms_agree(problem);
}

TEST(Form, FollowsTheSizeAndTheKey) {
  Problem problem = with_solid_ball(sliding_pair(0.1), 0.5);
  EXPECT_FALSE(preview(problem).is_iterative);
  problem.mesh.refinement = 2;
  const Preview large = preview(problem);
  EXPECT_TRUE(large.is_iterative);
  problem.run.solver = SolverKind::direct;
  const Preview forced = preview(problem);
  EXPECT_FALSE(forced.is_iterative);
  EXPECT_GT(forced.expected_memory, 3 * large.expected_memory);
}

}  // namespace
}  // namespace tribodamage::solver::testing
