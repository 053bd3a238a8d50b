#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"
#include "tests/verification/half_plane.h"

namespace tribodamage::solver::testing {
namespace {

using materials::StressMeasure;

TEST(Hertz, UnlikeBodiesInEveryArrangement) {
  const mesh::Shape roller{.kind = mesh::ShapeKind::cylinder, .radius = 0.03};
  std::vector<Problem> problems(3, pressed_pair());
  problems[1].bodies[1].shape = roller;
  problems[2].bodies[0].shape = upper_block(0.2, 0.1);
  problems[2].bodies[1].shape = roller;
  for (Problem& problem : problems) {
    problem.bodies[1].material.youngs_modulus = 70e9;
    const Outcome outcome = run(problem);
    const HalfPlane exact(problem);
    expect_close("half-width", outcome.contact().half_width, exact.half_width(), 0.005);
    expect_close("peak pressure", outcome.contact().peak_pressure, exact.peak_pressure(), 0.001);
    EXPECT_TRUE(outcome.summary.warnings.empty());
  }
}

TEST(McEwen, StressesUnderASlidingCylinder) {
  Problem problem = sliding_pair(0.3);
  const HalfPlane exact(problem);
  for (const double x : {-1.6, -0.5, 0.0, 0.7, 1.4}) {
    for (const double depth : {0.0, 0.3, 0.8, 2.0}) {
      problem.probes.push_back({"", 1, {x * exact.half_width(), -depth * exact.half_width()}});
    }
  }
  const Outcome outcome = run(problem);
  for (std::size_t i = 0; i < problem.probes.size(); ++i) {
    const materials::Stress stress = exact.stress(problem.probes[i].at[0], -problem.probes[i].at[1]);
    for (int c = 0; c < 6; ++c) {
      EXPECT_NEAR(outcome.summary.probes[i].stress[c], stress[c], 0.005 * exact.peak_pressure())
          << i << ' ' << c;
    }
  }
}

/// Spence: under a rigid indenter the stick zone c obeys K′(c/a) / K(c/a) = β / μ, for small β.
TEST(Spence, StickZoneUnderANormalLoad) {
  Problem problem = pressed_pair();
  problem.bodies[0].material.youngs_modulus *= 1e4;
  problem.bodies[1].material.poissons_ratio = 0.45;
  const double dundurs = (1 - 2 * 0.45) / (2 * (1 - 0.45));
  constexpr double stick_ratio = 0.6;
  problem.contact->friction = dundurs * std::comp_ellint_1(stick_ratio) / std::comp_ellint_1(0.8);
  const ContactSummary contact = run(problem).contact();
  expect_close("stick ratio", contact.stick_half_width / contact.half_width, stick_ratio, 0.06);
}

class Jaeger : public ::testing::TestWithParam<double> {};

TEST_P(Jaeger, FlashTemperatureAndItsWake) {
  Problem problem = sliding_pair(0.01);
  problem.heat = {.share_to_lower = 1};
  const double a = HalfPlane(problem).half_width();
  problem.motion.speed = GetParam() * 2 * steel().conductivity / (steel().heat_capacity() * a);
  problem.motion.period = 0.4 / problem.motion.speed;
  problem.probes = {{"wake", 1, {5 * a, 0}}, {"ahead", 1, {-3 * a, 0}}};
  const HalfPlane exact(problem);
  const Outcome outcome = run(problem);
  const double peak = exact.peak_temperature_rise();
  expect_close("peak rise", outcome.summary.bodies[1].peak_temperature_rise, peak, 0.001);
  for (std::size_t i = 0; i < 2; ++i) {
    EXPECT_NEAR(outcome.summary.probes[i].temperature - problem.ambient_temperature,
                exact.temperature_rise(problem.probes[i].at[0], 0), 0.005 * peak);
  }
  const double coldest = std::ranges::min(values_of(outcome.frame.volume.point_data, "temperature"));
  EXPECT_GT(coldest - problem.ambient_temperature, -0.01 * peak);
}

INSTANTIATE_TEST_SUITE_P(Peclet, Jaeger, ::testing::Values(0.1, 1, 10, 100, 1000));

struct LifeCase {
  const char* name;
  double friction;
  StressMeasure measure = StressMeasure::von_mises;
  bool heat = false;
  double refinement = 1;
  bool ring = false;
};

class SlidingLife : public ::testing::TestWithParam<LifeCase> {};

TEST_P(SlidingLife, AgreesWithTheHalfPlaneAndKnowsItsError) {
  const LifeCase& given = GetParam();
  Problem problem = sliding_pair(given.friction);
  problem.damage.stress_measure = given.measure;
  problem.heat = {.enabled = given.heat, .share_to_lower = 1};
  problem.mesh.refinement = given.refinement;
  if (given.ring) {
    problem.bodies[1].shape = {.kind = mesh::ShapeKind::cylinder, .radius = 0.12};
  }
  const HotSpotLife life = run(problem).life(1);
  const double exact = HalfPlane(problem).hot_spot_life();
  expect_close("life", life.mean, exact, 0.025 / given.refinement);
  std::printf("  estimate: %.2f %%\n", 100 * life.error_estimate);
  const double error = std::abs(life.mean / exact - 1);
  EXPECT_LE(error, 3 * life.error_estimate + 0.01);
  EXPECT_LE(life.error_estimate, 3 * std::max(error, 0.02));
}

INSTANTIATE_TEST_SUITE_P(Cases, SlidingLife,
                         ::testing::Values(LifeCase{"low_friction", 0.1}, LifeCase{"middle_friction", 0.25},
                                           LifeCase{"high_friction", 0.4},
                                           LifeCase{"max_shear", 0.1, StressMeasure::max_shear},
                                           LifeCase{"max_principal", 0.4, StressMeasure::max_principal},
                                           LifeCase{.name = "flash", .friction = 0.1, .heat = true},
                                           LifeCase{.name = "coarse", .friction = 0.1, .refinement = 0.5},
                                           LifeCase{.name = "ring", .friction = 0.4, .ring = true}),
                         [](const auto& test) { return test.param.name; });

/// One per cent more γ is one per cent more stress.
TEST(SlidingLife, OnePerCentInStressIsFourteenInLife) {
  Problem problem = sliding_pair(0.1);
  const double sensitivity = run(problem).life(1).stress_sensitivity;
  const double life = HalfPlane(problem).hot_spot_life();
  problem.bodies[1].material.kinetics->activation_volume *= 1.01;
  const double exact = 100 * std::log(life / HalfPlane(problem).hot_spot_life());
  expect_close("sensitivity", sensitivity, exact, 0.01);
  EXPECT_NEAR(exact, 14, 1);
}

TEST(SlidingLife, PartLifeAndCrackOfAPassingBody) {
  Problem problem = sliding_pair(0.1);
  problem.bodies[1].material.kinetics->reference_volume = 1e-9;
  problem.run.cycles = 3e5;
  const Outcome outcome = run(problem);
  const HalfPlane exact(problem);
  const materials::DamageChain chain(problem.damage.chain, problem.damage.initial_probabilities);
  const double cycles = outcome.summary.bodies[1].part_life->b50;
  double log_survival = 0;
  for (int layer = 0; layer < 100; ++layer) {
    const double thickness = 0.02 * exact.half_width();
    log_survival += chain.log_survival(cycles * exact.exposure_per_cycle((layer + 0.5) * thickness), cycles) *
                    thickness * 0.4 * problem.thickness / 1e-9;
  }
  // The hazard goes as about the seventh power of the life, so this is 3 % in life.
  EXPECT_NEAR(log_survival / std::log(0.5), 1, 0.2);

  const CrackSummary& crack = outcome.summary.bodies[1].crack;
  EXPECT_EQ(crack.mode, CrackMode::delamination);
  EXPECT_NEAR(crack.cycle / outcome.life(1).b50, 1, 1e-9);
  EXPECT_TRUE(std::isinf(crack.length));
  EXPECT_EQ(outcome.frame.cracks.offsets.size(), 2);
  EXPECT_NEAR(outcome.frame.cracks.points[1], -0.66 * exact.half_width(), 0.05 * exact.half_width());
}

}  // namespace
}  // namespace tribodamage::solver::testing
