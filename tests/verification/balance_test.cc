// What goes into the bodies must be found again in their fields.

#include <cmath>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

using materials::Variable;

/// Probes along a straight cut, to integrate over it by the midpoint rule.
struct Cut {
  static constexpr int count = 400;
  std::size_t first;
  double length;

  Cut(Problem& problem, std::size_t body, std::array<double, 2> from, std::array<double, 2> to)
      : first(problem.probes.size()), length(std::hypot(to[0] - from[0], to[1] - from[1])) {
    for (int i = 0; i < count; ++i) {
      const double share = (i + 0.5) / count;
      problem.probes.push_back(
          {"", body, {std::lerp(from[0], to[0], share), std::lerp(from[1], to[1], share)}});
    }
  }

  [[nodiscard]] double integral(const Outcome& outcome,
                                const std::function<double(const ProbeSummary&)>& value) const {
    double sum = 0;
    for (std::size_t i = first; i < first + count; ++i) {
      sum += value(outcome.summary.probes[i]);
    }
    return sum * length / count;
  }
};

TEST(Balance, ForceAndHeatOfACoupledSlidingPair) {
  Problem problem = coupled_pair();
  const Cut across_track(problem, 1, {-0.2, -0.02}, {0.2, -0.02});
  const Cut across_pad(problem, 0, {-0.008, 0.004}, {0.008, 0.004});
  const Cut outlet(problem, 1, {0.19, 0}, {0.19, -0.03});
  // Just under the held face, the gradient is the rise over the distance to it.
  const double chord = std::sqrt(0.01 * 0.01 - 1e-4 * 1e-4);
  const Cut under_holder(problem, 0, {-chord, 0.0099}, {chord, 0.0099});
  const Outcome outcome = run(problem);

  const double load = 4000 / problem.thickness;
  for (const Cut& cut : {across_track, across_pad}) {
    EXPECT_NEAR(cut.integral(outcome, [](const auto& at) { return at.stress[1]; }) / load, -1, 0.01);
    EXPECT_NEAR(cut.integral(outcome, [](const auto& at) { return at.stress[3]; }) / load, -0.1, 0.002);
  }
  const double power = 0.1 * load * 0.2;
  EXPECT_NEAR(outcome.contact().friction_energy_per_cycle, power * problem.thickness * 2, 1e-8);
  const auto rise = [&](const ProbeSummary& at) { return at.temperature - problem.ambient_temperature; };
  const double carried_off = steel().heat_capacity() * 0.2 * outlet.integral(outcome, rise);
  const double conducted = steel().conductivity * under_holder.integral(outcome, rise) / 1e-4;
  EXPECT_NEAR(carried_off / power, outcome.contact().heat_share_to_lower, 0.002);
  EXPECT_NEAR((carried_off + conducted) / power, 1, 0.002);
}

TEST(Balance, ConductanceIsInSeriesWithBothBlocksAndCoveredFacesDoNotConvect) {
  Problem problem = pressed_pair();
  problem.bodies[0].shape = upper_block(0.01, 0.009);
  problem.bodies[1].shape = {.length = 0.01, .height = 0.009};
  problem.bodies[0].temperature = problem.ambient_temperature + 100;
  problem.bodies[0].boundaries = {{.face = mesh::Face::bottom, .convection = 3000}};
  // The mean pressure is 40 MPa, and each of the three resistances is then 2e-4 m² K/W.
  problem.heat = {.conductance =
                      varying({Variable::pressure}, [](const auto& at) { return 5000 * at.pressure / 4e7; })};
  for (Body& body : problem.bodies) {
    body.material.poissons_ratio = 0;
  }
  problem.probes = {{"", 0, {0.001, 0}}, {"", 1, {0.001, 0}}};
  problem.mesh.refinement = 0.5;
  const Outcome outcome = run(problem);
  EXPECT_NEAR(outcome.summary.probes[0].temperature - problem.ambient_temperature, 200.0 / 3, 1e-4);
  EXPECT_NEAR(outcome.summary.probes[1].temperature - problem.ambient_temperature, 100.0 / 3, 1e-4);
}

TEST(Balance, FrictionThatFallsWithTemperatureHoldsAtEveryFace) {
  Problem problem = coupled_pair();
  problem.mesh.refinement = 0.5;
  problem.contact->friction =
      varying({Variable::temperature}, [](const auto& at) { return 0.3 * 293.15 / at.temperature; });
  problem.probes = {{"", 1, {0, 0}}};
  const ProbeSummary centre = run(problem).summary.probes[0];
  EXPECT_GT(centre.temperature, 380);
  EXPECT_NEAR(centre.stress[3] / centre.stress[1], 0.3 * 293.15 / centre.temperature, 0.002);
}

/// However great the load, a conductor that slides on an insulator touches it over no more than Barber's
/// a = 2 λ k / (μ v α (1 + ν) E*), where λ = 1.1578 is the least eigenvalue of √(−d²/dx²) on (−1, 1).
TEST(Balance, ExpansionNarrowsTheContactToBarbersLimit) {
  Problem problem = coupled_pair();
  problem.bodies[0].shape.radius = 2;
  problem.bodies[1].material.kinetics.reset();
  problem.heat.share_to_lower = 0;
  problem.motion.speed = 3;
  const Outcome outcome = run(problem);
  const double limit = 2 * 1.1578 * 45 / (0.1 * 3 * 1.2e-5 * 1.3 * steel().plane_strain_modulus() / 2);
  std::printf("  half-width over the limit: %.4f\n", outcome.contact().half_width / limit);
  EXPECT_NEAR(outcome.contact().half_width / limit, 1, 0.02);
  EXPECT_TRUE(outcome.warns("thermoelastic_instability"));
}

TEST(Balance, TheHeatShareLeavesOutWhatAWarmerBodyConducts) {
  Problem problem = sliding_pair(0.1);
  problem.heat.enabled = true;
  problem.mesh.refinement = 0.5;
  const double share = run(problem).contact().heat_share_to_lower;
  problem.bodies[0].temperature = 500;
  EXPECT_NEAR(run(problem).contact().heat_share_to_lower, share, 1e-9);
}

TEST(Balance, AFrictionPulseThatOnlyHighPressuresSeeIsNotJumpedOver) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  problem.contact->friction = varying({Variable::cycle, Variable::pressure}, [](const auto& at) {
    return at.cycle > 440 && at.cycle < 490 && at.pressure > 3e8 ? 0.6 : 0.1;
  });
  EXPECT_NEAR(run(problem).life(1).mean, 445, 5);
}

TEST(Balance, OneThreadAndTwoGiveTheSameRun) {
  Problem problem = coupled_pair();
  problem.mesh.refinement = 0.5;
  EXPECT_EQ(values_of(run(problem, 1).frame.volume.cell_data, "exposure"),
            values_of(run(problem, 2).frame.volume.cell_data, "exposure"));
}

}  // namespace
}  // namespace tribodamage::solver::testing
