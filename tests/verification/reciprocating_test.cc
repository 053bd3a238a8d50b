#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "materials/base/failure.h"
#include "tests/solver/problems.h"
#include "tests/verification/half_plane.h"

namespace tribodamage::solver::testing {
namespace {

using materials::Variable;
using std::numbers::pi;

constexpr double load = 4000;

/// Cattaneo and Mindlin, for like bodies under an oscillating force below the friction limit.
TEST(Fretting, StickZoneAndDissipationInPartialSlip) {
  for (const double share : {0.3, 0.9}) {
    Problem problem = reciprocating_pair(0.6, 0);
    problem.motion.tangential_load = share * 0.6 * load;
    problem.mesh.refinement = share < 0.5 ? 2 : 1;  // for enough nodes in a narrow slip zone
    const Outcome outcome = run(problem);
    const HalfPlane hertz(problem);
    const double c = std::sqrt(1 - share);
    // The slip at x, from zero force to full, times the limiting shear there, four times a cycle.
    const double scale = 0.6 * hertz.peak_pressure() * hertz.half_width();
    double work = 0;
    for (int i = 0; i < 1000; ++i) {
      const double x = c + (1 - c) * (i + 0.5) / 1000;
      const double slip = 2 * scale / steel().plane_strain_modulus() *
                          (x * std::sqrt(x * x - c * c) - c * c * std::acosh(x / c));
      work += 8 * scale * std::sqrt(1 - x * x) * slip * (1 - c) / 1000;
    }
    expect_close("stick half-width", outcome.contact().stick_half_width, c * hertz.half_width(), 0.05);
    expect_close("energy", outcome.contact().friction_energy_per_cycle, work * problem.thickness, 0.02);
  }
}

/// Nowell and Hills: a bulk stress in phase with the force moves the stick zone by e = a σ / (4 μ p₀).
TEST(Fretting, ABulkStressMovesTheStickZone) {
  Problem problem = reciprocating_pair(0.6, 0);
  problem.motion.tangential_load = 0.75 * 0.6 * load;
  const HalfPlane hertz(problem);
  const double bulk = 0.25 * 4 * 0.6 * hertz.peak_pressure();
  problem.bodies[1].bulk_stress = varying(
      {Variable::cycle_time}, [=](const auto& at) { return bulk * std::sin(2 * pi * at.cycle_time); });
  const Grid surface = run(problem).frame.surface;
  std::vector<double> stuck;
  for (std::size_t face = 0; face + 1 < surface.offsets.size(); ++face) {
    if (values_of(surface.cell_data, "pressure")[face] > 0 &&
        values_of(surface.cell_data, "slip")[face] < 1e-12) {
      stuck.push_back(surface.points[3 * surface.connectivity[3 * face + 1]] / hertz.half_width());
    }
  }
  ASSERT_FALSE(stuck.empty());
  // The stretched specimen slips forward more readily on the +x side.
  EXPECT_NEAR((std::ranges::min(stuck) + std::ranges::max(stuck)) / 2, -0.25, 0.04);
}

TEST(Fretting, TheLoopEnclosesTheFrictionWork) {
  for (const double amplitude : {5e-6, 50e-6}) {
    const Outcome outcome = run(reciprocating_pair(0.6, amplitude));
    const auto& loop = outcome.tables.at("loop");
    double area = 0;
    for (std::size_t i = 1; i < loop.size() / 2; ++i) {
      area += (loop[i][2].value - loop[i - 1][2].value) * (loop[i][3].value + loop[i - 1][3].value) / 2;
    }
    expect_close("loop area", area, outcome.contact().friction_energy_per_cycle, 0.04);
    EXPECT_EQ(outcome.contact().stick_half_width > 0, amplitude < 10e-6);
  }
}

/// Friction, the ratio of the moduli, and the amplitude over that at which gross slip begins.
using GridPoint = std::tuple<double, double, double>;

class FrettingGrid : public ::testing::TestWithParam<GridPoint> {};

TEST_P(FrettingGrid, SettlesWithinCoulombsLimit) {
  const auto [friction, modulus_ratio, amplitude] = GetParam();
  Problem problem = reciprocating_pair(friction, 0);
  problem.bodies[1].material.youngs_modulus /= modulus_ratio;
  problem.contact->normal_load = 500;
  const double compliance = 4 * (1 + modulus_ratio) / steel().plane_strain_modulus();  // roughly
  problem.motion.amplitude = amplitude * friction * 500 / problem.thickness * compliance;
  const Outcome outcome = run(problem);
  const double share = outcome.contact().tangential_load / (friction * 500);
  EXPECT_LE(share, 1 + 1e-9);
  EXPECT_GT(share, std::min(amplitude / 2, 0.999));
  EXPECT_FALSE(outcome.warns("unsettled_cycle"));
}

INSTANTIATE_TEST_SUITE_P(Corners, FrettingGrid,
                         ::testing::Values(GridPoint{0.05, 1, 0.001}, GridPoint{0.05, 50, 10},
                                           GridPoint{1.5, 50, 0.6}, GridPoint{1.5, 50, 10},
                                           GridPoint{1.5, 3, 1}));
// The whole grid takes minutes. docs/verification.md says how to run it.
INSTANTIATE_TEST_SUITE_P(DISABLED_Whole, FrettingGrid,
                         ::testing::Combine(::testing::Values(0.05, 0.3, 0.6, 1.0, 1.5),
                                            ::testing::Values(1, 3, 10, 25, 50),
                                            ::testing::Values(0.001, 0.1, 0.3, 0.6, 0.9, 1.2, 2, 10)));

/// In mid-stroke a point meets the steady sliding field twice a cycle, at the speed and load there.
TEST(LongStroke, ExposureAndWearFollowTheLoadAndSpeedAlongIt) {
  constexpr double amplitude = 0.03;
  Problem problem = reciprocating_pair(0.1, 0);
  const auto travel = [](double time) { return amplitude * (1 - std::cos(2 * pi * time)); };
  const auto load_at = [](double way) { return load * (1 - 0.1 * way / amplitude); };
  problem.motion.stroke_speed = varying({Variable::cycle_time}, [](const auto& at) {
    return 2 * pi * amplitude * std::sin(2 * pi * at.cycle_time);
  });
  problem.contact->normal_load =
      varying({Variable::cycle_time}, [=](const auto& at) { return load_at(travel(at.cycle_time)); });
  problem.bodies[1].material.kinetics = kinetics();
  problem.bodies[1].material.wear = materials::Wear{.coefficient = varying({Variable::x}, [](const auto& at) {
                                                      return 1e-18 * (2 + at.position[0] / 0.1);
                                                    })};
  constexpr double depth = 1.35e-4;
  for (const double way : {0.3 * amplitude, amplitude, 1.5 * amplitude}) {
    problem.probes.push_back({"", 1, {-way, -depth}});
  }
  const Outcome outcome = run(problem);
  const auto& profile = outcome.tables.at("profiles");
  for (std::size_t i = 0; i < problem.probes.size(); ++i) {
    const double way = -problem.probes[i].at[0];
    Problem steady = sliding_pair(0.1);
    steady.contact->normal_load = load_at(way);
    steady.motion = {.period = 0.5, .speed = 2 * pi * std::sqrt(way * (2 * amplitude - way))};
    steady.bodies[1].shape.length = 0.01;
    expect_close("exposure", outcome.summary.probes[i].exposure,
                 2 * HalfPlane(steady).exposure_per_cycle(depth), 0.05);

    const auto& row = *std::ranges::min_element(profile.begin() + std::ssize(profile) / 2, profile.end(), {},
                                                [&](const auto& at) { return std::abs(at[2].value + way); });
    expect_close("wear", row[3].value,
                 2 * 1e-18 * (2 + row[2].value / 0.1) * load_at(-row[2].value) / problem.thickness, 0.02);
  }
}

TEST(LongStroke, ASpeedThatDoesNotReturnOrAStrokeOffTheBlockIsRefused) {
  Problem drifting = reciprocating_pair(0.1, 0);
  drifting.motion.stroke_speed =
      varying({Variable::cycle_time}, [](const auto& at) { return at.cycle_time - 0.4; });
  EXPECT_THROW(preview(drifting), BadInput);
  EXPECT_THROW(preview(reciprocating_pair(0.1, 0.2)), BadInput);
}

TEST(Fretting, EnergyWearKeepsUpWithARisingFriction) {
  Problem problem = reciprocating_pair(0, 0.005);
  problem.contact->normal_load = 500;
  problem.contact->friction =
      varying({Variable::cycle}, [](const auto& at) { return 0.2 + 0.001 * at.cycle; });
  problem.bodies[0].material.wear = materials::Wear{materials::WearLaw::energy, 1e-18};
  problem.mesh.refinement = 0.5;
  problem.run.cycles = 1000;
  expect_close("volume", run(problem).summary.bodies[0].wear.volume, 1e-18 * 0.7 * 500 * 0.02 * 1000, 0.002);
}

TEST(Fretting, WornVolumesAreArchardsAndTheJumpsConverge) {
  Problem problem = reciprocating_pair(0.3, 4e-5);
  problem.mesh.refinement = 0.5;
  problem.run.cycles = 1000;
  problem.bodies[0].material.wear = materials::Wear{.coefficient = 5e-14};
  problem.bodies[1].material.wear = materials::Wear{materials::WearLaw::energy, 1e-13};
  const Outcome usual = run(problem);
  const double volume = usual.summary.bodies[0].wear.volume;
  expect_close("volume", volume, 5e-14 * 1000 * usual.contact().friction_energy_per_cycle / 0.3, 0.02);
  EXPECT_NEAR(usual.summary.bodies[1].wear.volume / volume, 1e-13 * 0.3 / 5e-14, 1e-9);
  problem.run.tolerance /= 8;
  const Outcome strict = run(problem);
  for (std::size_t body = 0; body < 2; ++body) {
    expect_close("depth", usual.summary.bodies[body].wear.max_depth,
                 strict.summary.bodies[body].wear.max_depth, 0.02);
  }
}

}  // namespace
}  // namespace tribodamage::solver::testing
