// A wave of temperature or pressure on the top of a deep block dies away as exp(k y).

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

using materials::Variable;

constexpr double wavenumber = 2 * std::numbers::pi;

Problem deep_block(const Boundary& top) {
  Problem problem{.bodies = {{"block", steel(), {.length = 1, .height = 4}}}, .run = {.frames = 1}};
  problem.bodies[0].boundaries = {{.face = mesh::Face::left, .fix = {true, false}},
                                  {.face = mesh::Face::right, .fix = {true, false}},
                                  {.face = mesh::Face::bottom, .fix = {true, true}},
                                  top};
  for (int i = 0; i < 400; ++i) {
    problem.probes.push_back({"", 0, {std::fmod(i * std::numbers::phi, 1.0) - 0.5, -(i + 0.5) / 800}});
  }
  return problem;
}

/// The order at which the root-mean-square error falls from one refinement to twice it.
double order_of(Problem problem,
                const std::function<double(const ProbeSummary&, double x, double y)>& error) {
  std::array<double, 2> squares{};
  for (std::size_t level = 0; level < 2; ++level) {
    problem.mesh.refinement = level == 0 ? 0.7 : 1.4;
    const Outcome outcome = run(problem);
    for (std::size_t i = 0; i < problem.probes.size(); ++i) {
      squares[level] +=
          std::pow(error(outcome.summary.probes[i], problem.probes[i].at[0], problem.probes[i].at[1]), 2);
    }
  }
  const double order = std::log2(squares[0] / squares[1]) / 2;
  std::printf("  order: %.2f\n", order);
  return order;
}

TEST(Convergence, TheMeshFindsANarrowLoadByItself) {
  constexpr double a = 0.004;
  const Quantity hertz = varying({Variable::x}, [](const auto& at) {
    return 1e9 * std::sqrt(std::max(0.0, 1 - std::pow((at.position[0] - 0.13) / a, 2)));
  });
  const BodySummary block = run(deep_block({.face = mesh::Face::top, .pressure = hertz})).summary.bodies[0];
  expect_close("peak von Mises", block.peak_von_mises, 0.5575e9, 0.01);
  expect_close("its depth", block.peak_von_mises_depth, 0.704 * a, 0.03);
}

TEST(Convergence, TemperatureIsOfThirdOrder) {
  const auto exact = [](double x, double y) {
    return 293.15 + 50 * std::cos(wavenumber * x) * std::exp(wavenumber * y);
  };
  const Problem problem = deep_block(
      {.face = mesh::Face::top,
       .temperature = varying({Variable::x}, [&](const auto& at) { return exact(at.position[0], 0); })});
  EXPECT_NEAR(order_of(problem, [&](const ProbeSummary& at, double x,
                                    double y) { return at.temperature - exact(x, y); }),
              3, 0.3);
}

TEST(Convergence, StressIsOfThirdOrder) {
  const auto exact = [](double x, double y) {
    return -1e8 * std::cos(wavenumber * x) * (1 + wavenumber * y) * std::exp(wavenumber * y);
  };
  const Problem problem = deep_block(
      {.face = mesh::Face::top,
       .pressure = varying({Variable::x}, [&](const auto& at) { return -exact(at.position[0], 0); })});
  EXPECT_NEAR(order_of(problem, [&](const ProbeSummary& at, double x,
                                    double y) { return at.stress[0] - exact(x, y); }),
              3, 0.3);
}

}  // namespace
}  // namespace tribodamage::solver::testing
