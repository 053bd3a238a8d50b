#include <cmath>

#include <gtest/gtest.h>

#include "materials/base/failure.h"
#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

using materials::Variable;
using materials::WearLaw;

constexpr double load = 500;
constexpr double distance = 4;

Problem wearing_pad(const materials::Wear& wear) {
  Problem problem = sliding_pair(0.1);
  problem.contact->normal_load = load;
  problem.bodies[0].material.wear = wear;
  problem.bodies[1].material.kinetics.reset();
  problem.mesh.refinement = 0.5;
  problem.run.cycles = 10;
  return problem;
}

/// Wear far deeper than the elastic approach leaves a flat: the segment of a circle with Archard's area.
void expect_flat(const Outcome& outcome, double volume, double tolerance) {
  const WearSummary& wear = outcome.summary.bodies[0].wear;
  const double half_width = std::cbrt(1.5 * 0.01 * volume / 0.01);
  EXPECT_NEAR(wear.volume / volume, 1, tolerance);
  EXPECT_NEAR(wear.half_width / half_width, 1, 0.03);
  EXPECT_NEAR(wear.max_depth / (half_width * half_width / 0.02), 1, 0.015);
}

TEST(Wear, ArchardsFlatWithItsSurfaceLayer) {
  Problem problem = wearing_pad({WearLaw::archard, 5e-14});
  problem.surface_layer = materials::SurfaceLayer{.sublayers = 2, .sublayer_thickness = 1e-5};
  const Outcome outcome = run(problem);
  expect_flat(outcome, 5e-14 * load * distance, 1e-9);
  const double lost = outcome.summary.bodies[0].wear.max_depth / 1e-5;
  EXPECT_NEAR(outcome.summary.bodies[0].surface_layer->failure_probability, 1 - std::exp(-lost) * (1 + lost),
              1e-3);
  EXPECT_EQ(outcome.summary.bodies[1].wear.volume, 0);
  EXPECT_TRUE(outcome.summary.warnings.empty());
}

/// A track wears evenly and steadily, so its layer's life has a gamma distribution.
TEST(Wear, EveryLifeHasItsTable) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  problem.bodies[1].material.wear = materials::Wear{.coefficient = 1e-17};
  problem.bodies[1].material.kinetics->reference_volume = 1e-8;
  problem.surface_layer = materials::SurfaceLayer{.sublayers = 9, .sublayer_thickness = 1e-6};
  const Outcome outcome = run(problem);
  std::array<double, 3> medians{};
  const auto& rows = outcome.tables.at("lives");
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (const double before = rows[i - 1][3].value; before < 0.5 && rows[i][3].value >= 0.5) {
      medians.at(static_cast<std::size_t>(rows[i][1].value)) =
          std::lerp(rows[i - 1][2].value, rows[i][2].value, (0.5 - before) / (rows[i][3].value - before));
    }
  }
  expect_close("hot spot", medians[0], outcome.life(1).b50, 0.001);
  expect_close("part", medians[1], outcome.summary.bodies[1].part_life.value().b50, 0.002);
  expect_close("surface layer", medians[2], 8.668951 * 1e-6 / (1e-17 * 4e5), 0.001);
}

TEST(Wear, EnergyLawOnBothBodies) {
  Problem problem = wearing_pad({WearLaw::energy, 5e-13});
  problem.bodies[1].material.wear = materials::Wear{WearLaw::energy, 2e-13};
  const Outcome outcome = run(problem);
  expect_flat(outcome, 5e-13 * 0.1 * load * distance, 1e-9);
  const double track_volume = 2e-13 * 0.1 * load * distance;
  EXPECT_NEAR(outcome.summary.bodies[1].wear.volume / track_volume, 1, 1e-9);
  EXPECT_NEAR(outcome.summary.bodies[1].wear.max_depth / (track_volume / (0.4 * 0.01)), 1, 1e-9);
}

TEST(Wear, ACoefficientThatDecaysWidensTheMeshByItself) {
  const Quantity running_in =
      varying({Variable::time}, [](const auto& at) { return 1e-14 + 4e-13 * std::exp(-at.time / 2); });
  const Outcome outcome = run(wearing_pad({WearLaw::archard, running_in}));
  expect_flat(outcome, load * 0.2 * (1e-14 * 20 + 4e-13 * 2), 0.005);
  EXPECT_FALSE(outcome.warns("contact_at_mesh_edge"));
}

TEST(Wear, AFlatPadSinksByTheLawOfItsOwnDepth) {
  Problem problem = wearing_pad({WearLaw::archard, varying({Variable::wear_depth}, [](const auto& at) {
                                   return 1e-12 / (1 + at.wear_depth / 1e-5);
                                 })});
  problem.bodies[0].shape = upper_block(0.002, 0.002);
  // h + h² / (2 h₀) = k p s.
  const double depth = 1e-5 * (std::sqrt(1 + 2 * 1e-12 * 25e6 * distance / 1e-5) - 1);
  EXPECT_NEAR(run(problem).summary.bodies[0].wear.volume / (depth * 0.002 * 0.01), 1, 0.01);
}

TEST(Wear, ExposureOfAWearingPairConvergesWithTheTolerance) {
  Problem problem = wearing_pad({WearLaw::archard, 5e-15});
  problem.contact->normal_load = 4000;
  problem.bodies[1].material.kinetics = kinetics();
  const double usual = run(problem).history.back().back().value;
  problem.run.tolerance /= 16;
  const Outcome strict = run(problem);
  ASSERT_EQ(strict.history.back().back().name, "bodies.track.exposure");
  EXPECT_NEAR(usual / strict.history.back().back().value, 1, 0.01);
}

TEST(Wear, RestorationTakesFromTheWearAndStopsAtTheOriginalSurface) {
  Problem problem = wearing_pad({WearLaw::archard, 1e-14});
  problem.bodies[1].material.wear = materials::Wear{.coefficient = 1e-11};
  problem.surface_layer = materials::SurfaceLayer{.sublayers = 1, .sublayer_thickness = 1e-5};
  const double wear_rate = 1e-11 * load / 0.01 / 2;
  // It outruns the wear for the first half of the run, and then gives back a quarter of it.
  problem.bodies[1].material.restoration_rate =
      varying({Variable::time}, [=](const auto& at) { return wear_rate * (at.time < 10 ? 3 : 0.25); });
  const BodySummary track = run(problem).summary.bodies[1];
  EXPECT_NEAR(track.wear.max_depth / (0.75 * wear_rate * 10), 1, 1e-4);
  // With one sublayer, the first loss is final.
  EXPECT_NEAR(track.surface_layer->failure_probability, -std::expm1(-wear_rate * 20 / 1e-5), 1e-5);
}

TEST(Wear, APadWornAwayIsAFailureAndNoResult) {
  EXPECT_THROW(run(wearing_pad({WearLaw::archard, 1e-9})), NoConvergence);
}

}  // namespace
}  // namespace tribodamage::solver::testing
