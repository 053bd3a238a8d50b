// Realisations of whole runs.

#include <cmath>

#include <gtest/gtest.h>

#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

std::vector<double> first_failures(const Outcome& outcome) {
  std::vector<double> cycles;
  for (const auto& row : outcome.tables.at("realisations")) {
    cycles.push_back(row[2].value);
  }
  return cycles;
}

Problem random_track(int realisations) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  problem.bodies[1].material.kinetics->reference_volume = 1e-8;
  problem.damage.realisations = realisations;
  problem.damage.grain_size = 20e-6;
  problem.damage.seed = 7;
  return problem;
}

TEST(RandomRuns, FirstFailuresFollowThePartLife) {
  const BodySummary track = run(random_track(1000)).summary.bodies[1];
  expect_close("B10", track.realisations.value().b10, track.part_life.value().b10, 0.04);
  expect_close("B50", track.realisations.value().b50, track.part_life.value().b50, 0.02);
}

TEST(RandomRuns, TheSeedAloneSettlesTheGrains) {
  Problem problem = random_track(5);
  const std::vector<double> coarse = first_failures(run(problem));
  EXPECT_EQ(first_failures(run(problem, 1)), coarse);
  problem.mesh.refinement = 1;
  const std::vector<double> fine = first_failures(run(problem));
  problem.damage.seed = 8;
  const std::vector<double> other = first_failures(run(problem));
  for (std::size_t i = 0; i < coarse.size(); ++i) {
    expect_close("on another mesh", coarse[i] / coarse[0], fine[i] / fine[0], 0.02);
    EXPECT_NE(other[i], fine[i]);
  }
}

TEST(RandomRuns, APassingSurfacePits) {
  Problem problem = random_track(10);
  problem.contact->friction = 0.4;
  problem.run.cycles = 1500;
  const Outcome outcome = run(problem);
  const auto& pits = outcome.tables.at("pits");
  expect_close("pits", outcome.summary.bodies[1].realisations.value().mean_pits,
               static_cast<double>(pits.size()) / 10, 1e-12);
  for (const auto& pit : pits) {
    EXPECT_GE(pit[1].value, first_failures(outcome)[static_cast<std::size_t>(pit[0].value)]);
    EXPECT_LE(pit[1].value, 1500);
    EXPECT_GE(pit[4].value, 0.999 * problem.damage.grain_size);
  }
}

}  // namespace
}  // namespace tribodamage::solver::testing
