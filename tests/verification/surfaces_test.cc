// Coatings and roughness.

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"
#include "tests/verification/half_plane.h"

namespace tribodamage::solver::testing {
namespace {

using std::numbers::pi;

void coat(Body& body, const materials::Material& coating, double thickness) {
  body.inner_materials = {std::exchange(body.material, coating)};
  body.interfaces = {thickness};
}

TEST(Coating, EachLayerHasItsOwnStressAndKinetics) {
  Problem problem = pulled_bar(0);
  Body& bar = problem.bodies[0];
  bar.boundaries.back() = {.face = mesh::Face::right, .fix = {true, false}};
  bar.temperature = 283.15;
  materials::Material coating = bar.material;
  coating.thermal_expansion = 1e-4;
  coating.kinetics->activation_energy = 100e3;
  coat(bar, coating, 1e-4);
  problem.probes = {{"", 0, {0, -0.99e-4}}, {"", 0, {0, -1.01e-4}}};
  const Outcome outcome = run(problem);
  EXPECT_NEAR(outcome.summary.probes[0].stress[0], 3e8, 10);
  EXPECT_NEAR(outcome.summary.probes[1].stress[0], 0, 10);
  expect_close("coating", outcome.summary.probes[0].exposure,
               std::exp((50e-6 * 3e8 - 100e3) / (8.314462618 * 283.15)) / 1e-13, 1e-6);
  expect_close("substrate", outcome.summary.probes[1].exposure,
               std::exp(-120e3 / (8.314462618 * 283.15)) / 1e-13, 1e-6);
}

TEST(Coating, OneThatTakesNoDamageMovesTheHotSpotUnderIt) {
  Problem problem = sliding_pair(0.1);
  const double exposure = HalfPlane(problem).exposure_per_cycle(2.5e-4);
  coat(problem.bodies[1], steel(), 2.5e-4);
  const Outcome outcome = run(problem);
  expect_close("depth", outcome.life(1).depth, 2.5e-4, 1e-6);
  expect_close("life", outcome.life(1).mean, 1 / exposure, 0.03);
}

TEST(Coating, ThatWearsThroughEndsTheRun) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  materials::Material coating = steel();
  coating.wear = materials::Wear{.coefficient = 1e-13};
  coat(problem.bodies[1], coating, 1e-5);
  const Outcome outcome = run(problem);
  EXPECT_TRUE(outcome.warns("worn_through"));
  expect_close("cycles", outcome.summary.cycles, 1e-5 / (1e-13 * 4e5), 0.002);
}

TEST(Coating, WearGoesOnUnderOneByTheNextLaw) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  problem.bodies[1].material.wear = materials::Wear{.coefficient = 3e-13};
  materials::Material coating = steel();
  coating.wear = materials::Wear{.coefficient = 1e-13};
  coat(problem.bodies[1], coating, 1e-5);
  problem.bodies[1].wearing_layers = 2;
  const Outcome outcome = run(problem);
  EXPECT_FALSE(outcome.warns("worn_through"));
  expect_close("depth", outcome.summary.bodies[1].wear.max_depth, 1e-5 + 750 * 3e-13 * 4e5, 0.005);
}

/// With p* = π E* Δ / λ: sin²(π a / λ) = p̄ / p*, and the peak is 2 √(p̄ p*).
TEST(Roughness, AWaveAgreesWithWestergaard) {
  constexpr double wavelength = 1e-3;
  constexpr double amplitude = 1e-6;
  const double flattening = pi * 210e9 / 0.91 / 2 * amplitude / wavelength;
  Problem problem = pressed_pair();
  problem.bodies[0].shape = upper_block(wavelength, 2 * wavelength);
  problem.bodies[1].shape = {.length = wavelength, .height = 2 * wavelength};
  for (Body& body : problem.bodies) {
    body.boundaries = {{.face = mesh::Face::left, .fix = {true}}, {.face = mesh::Face::right, .fix = {true}}};
  }
  problem.bodies[1].roughness = {
      [](double x, double) { return amplitude * std::cos(2 * pi * x / wavelength); }, wavelength};
  problem.contact->normal_load = 0.3 * flattening * wavelength * problem.thickness;
  const ContactSummary contact = run(problem).contact();
  expect_close("half-width", contact.half_width, wavelength / pi * std::asin(std::sqrt(0.3)), 0.01);
  expect_close("peak pressure", contact.peak_pressure, 2 * std::sqrt(0.3) * flattening, 0.01);
}

}  // namespace
}  // namespace tribodamage::solver::testing
