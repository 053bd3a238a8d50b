// Heat that changes over the run, and properties that follow it.

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

using materials::Variable;
using std::numbers::pi;

constexpr double room = 293.15;

/// A bar of 100 mm whose left end is at room temperature, with a probe 20 mm from its right end.
Problem warmed_bar(const Boundary& right) {
  Problem problem = pulled_bar(0);
  Body& bar = problem.bodies[0];
  bar.material.kinetics.reset();
  bar.shape.length = 0.1;
  bar.boundaries.front().temperature = room;
  bar.boundaries.back() = right;
  problem.heat = {.is_transient = true};
  problem.probes[0].at = {0.03, -0.005};
  return problem;
}

double rise_of(const Outcome& outcome) {
  return outcome.summary.probes[0].temperature - room;
}

/// NAFEMS benchmark T3.
TEST(TransientHeat, ASineAtOneEndOfABar) {
  Problem problem =
      warmed_bar({.face = mesh::Face::right, .temperature = varying({Variable::time}, [](const auto& at) {
                                               return room + 100 * std::sin(pi * at.time / 40);
                                             })});
  materials::Material& material = problem.bodies[0].material;
  material.conductivity = 35;
  material.density = 7200;
  material.specific_heat = 440.5;
  problem.run.cycles = 32;
  expect_close("rise", rise_of(run(problem)), 36.60, 0.005);
}

TEST(TransientHeat, ASuddenFluxWarmsTheSurfaceAsTheRootOfTime) {
  Problem problem = warmed_bar({.face = mesh::Face::right, .heat_flux = 1e5});
  problem.probes[0].at = {0.05, -0.005};
  problem.run.cycles = 10;
  expect_close("rise", rise_of(run(problem)), 2e5 * std::sqrt(10 / (pi * 45 * 7850 * 470)), 0.005);
}

TEST(TransientHeat, ASlidingPairEndsAtItsSteadyState) {
  Problem problem = coupled_pair();
  problem.mesh.refinement = 0.5;
  problem.probes = {{"", 0, {0, 0}}};
  const Outcome steady = run(problem);
  problem.heat.is_transient = true;
  const Outcome temperature_rise = run(problem);
  expect_close("rise", rise_of(temperature_rise), rise_of(steady), 0.001);
  expect_close("life", temperature_rise.life(1).mean, steady.life(1).mean, 0.01);
}

TEST(TransientHeat, ABodyThatComesRoundWarmsAgainstItsCooling) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  problem.heat = {.share_to_lower = 1};
  problem.bodies[1].material.kinetics.reset();
  problem.bodies[1].cooling = 2;
  problem.bodies[1].heat_capacity = 1000;
  problem.probes = {{"", 1, {-0.2, -0.1}}};
  const double settled = 0.1 * 4000 * 0.2 / 2;
  expect_close("steady", rise_of(run(problem)), settled, 1e-6);

  problem.heat.is_transient = true;
  problem.run.cycles = 250;  // one time constant
  expect_close("warming", rise_of(run(problem)), -settled * std::expm1(-1), 0.005);
}

/// By Kirchhoff's transform, ∫ k dT is linear along the bar.
TEST(Properties, AConductivityThatRisesWithTemperature) {
  Problem problem = warmed_bar({.face = mesh::Face::right, .temperature = room + 200});
  problem.heat.is_transient = false;
  problem.bodies[0].material.temperature_laws = {
      {&materials::Material::conductivity, varying({Variable::temperature}, [](const auto& at) {
         return 45 * (1 + (at.temperature - room) / 200);
       })}};
  expect_close("rise", rise_of(run(problem)), 200 * (std::sqrt(1 + 3 * 0.8) - 1), 0.002);
}

TEST(Properties, AHotContactIsAsWideAsItsHotModulusMakesIt) {
  Problem problem = pressed_pair();
  problem.mesh.refinement = 0.5;
  const double cold = run(problem).contact().peak_pressure;
  for (Body& body : problem.bodies) {
    body.temperature = room + 300;
    body.material.temperature_laws = {
        {&materials::Material::youngs_modulus, varying({Variable::temperature}, [](const auto& at) {
           return 210e9 * (1 - (at.temperature - room) / 1000);
         })}};
  }
  expect_close("pressure", run(problem).contact().peak_pressure, cold * std::sqrt(0.7), 0.003);
}

}  // namespace
}  // namespace tribodamage::solver::testing
