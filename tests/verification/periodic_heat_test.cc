// The temperature of a reciprocating pair, against Fourier series in time and along the surface.

#include <cmath>
#include <complex>
#include <numbers>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"
#include "tests/verification/half_plane.h"

namespace tribodamage::solver::testing {
namespace {

using std::numbers::pi;
using Complex = std::complex<double>;

constexpr double conductivity = 45;
constexpr double diffusivity = conductivity / (7850 * 470);
constexpr double friction_force = 0.02 * 4e5;  // per unit thickness

/// So little friction that the surfaces slide nearly as far as they are driven.
Problem heated_pair(double amplitude, double frequency) {
  Problem problem = reciprocating_pair(0.02, amplitude);
  problem.motion.period = 1 / frequency;
  problem.heat.enabled = true;
  problem.bodies[1].shape = {.length = 0.012, .height = 0.004};
  problem.probes = {{"pad", 0, {0, 0}}, {"track", 1, {0, 0}}};
  return problem;
}

double half_width() {
  return HalfPlane(sliding_pair(0)).half_width();
}

double mean_heat(const Problem& problem) {
  return friction_force * 4 * problem.motion.amplitude / problem.motion.period;
}

/// A half disc that is cold on its flat face, under an elliptical flux: by images, (ln(4R/a) + ½) / (πk).
double pad_resistance() {
  return (std::log(4 * 0.01 / half_width()) + 0.5) / (pi * conductivity);
}

/// In the middle of the stroke, at the middle of a block that takes all the heat, from a source that moves
/// by `travel` times the stroke. The block is cold below, and insulated at its ends.
double block_rise(const Problem& problem, const mesh::Shape& block, double travel, int first_harmonic) {
  constexpr int samples = 512;
  const double frequency = 2 * pi / problem.motion.period;
  double rise = 0;
  for (int wave = 0; wave * half_width() < 12 * block.length; ++wave) {
    const double number = 2 * pi * wave / block.length;
    const double spread = number * half_width();
    const double shape = wave == 0 ? 1 : 4 * std::cyl_bessel_j(1, spread) / spread;
    std::vector<double> source(samples);
    for (int i = 0; i < samples; ++i) {
      const double phase = 2 * pi * i / samples;
      source[i] =
          std::abs(std::cos(phase)) * std::cos(number * travel * problem.motion.amplitude * std::sin(phase));
    }
    for (int harmonic = first_harmonic; harmonic < samples / 2; harmonic += 2) {
      double amplitude = 0;
      for (int i = 0; i < samples; ++i) {
        amplitude +=
            source[i] * std::cos(2 * pi * harmonic * i / samples) * (harmonic == 0 ? 1 : 2) / samples;
      }
      const Complex decay = std::sqrt(Complex(number * number + 1e-9, harmonic * frequency / diffusivity));
      rise += shape * amplitude * (std::tanh(decay * block.height) / decay).real();
    }
  }
  return rise * pi / 2 * mean_heat(problem) / (conductivity * block.length);
}

double rise_at(const Outcome& outcome, std::size_t probe) {
  return outcome.summary.probes[probe].temperature - 293.15;
}

TEST(PeriodicHeat, ASlowStrokeIsSteadyAtEachInstant) {
  Problem problem = heated_pair(1e-3, 0.002);
  problem.heat.share_to_lower = 0;
  expect_close("rise", rise_at(run(problem), 0), pi / 2 * mean_heat(problem) * pad_resistance(), 0.01);
}

TEST(PeriodicHeat, ARestingBodyFluctuatesAboutItsMean) {
  Problem problem = heated_pair(2e-4, 20);
  problem.heat.share_to_lower = 0;
  const double fluctuation = block_rise(problem, problem.bodies[1].shape, 0, 2);
  expect_close("fluctuation", rise_at(run(problem), 0) - mean_heat(problem) * pad_resistance(), fluctuation,
               0.05);
}

TEST(PeriodicHeat, AMovingBodyCarriesItsHeatAlongTheStroke) {
  for (const auto& [amplitude, frequency] : {std::pair(1e-4, 50.0), {3e-3, 20.0}}) {
    Problem problem = heated_pair(amplitude, frequency);
    problem.heat.share_to_lower = 1;
    expect_close("rise", rise_at(run(problem), 1), block_rise(problem, problem.bodies[1].shape, 1, 0), 0.02);
  }
}

TEST(PeriodicHeat, AWarmPairSettlesThoughItsEdgePointsOpenWhenTheyConduct) {
  Problem problem = heated_pair(0.04, 25);
  problem.mesh.refinement = 0.5;
  problem.contact->normal_load = 100;
  problem.contact->friction = 0.1;
  problem.bodies[0].shape.radius = 0.04;
  problem.bodies[1].shape = {.length = 0.24, .height = 0.008};
  for (Body& body : problem.bodies) {
    body.temperature = 393.15;
    body.material.thermal_expansion = 1.2e-5;
  }
  const Outcome outcome = run(problem);
  expect_close("surface rise", rise_at(outcome, 0) - 100, rise_at(outcome, 1) - 100, 0.01);
}

TEST(PeriodicHeat, TheComputedSplitMakesTheSurfacesEquallyWarm) {
  Problem problem = heated_pair(1e-3, 20);
  problem.bodies[0].material.thermal_expansion = 1.2e-5;
  const Outcome outcome = run(problem);
  expect_close("surface rise", rise_at(outcome, 0), rise_at(outcome, 1), 0.002);

  // The pad's mean is that of its share alone, and is all that is left of the heat 3 mm inside it.
  problem.mesh.refinement = 0.5;
  problem.probes[0].at = {0, 0.003};
  const double to_pad = (1 - outcome.contact().heat_share_to_lower) * mean_heat(problem);
  expect_close("inside", rise_at(run(problem), 0), to_pad * std::log(17.0 / 3) / (pi * conductivity), 0.02);
}

}  // namespace
}  // namespace tribodamage::solver::testing
