#include "solver/run_series.h"

#include <gtest/gtest.h>

#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

Problem coarse_pair() {
  Problem problem = coupled_pair();
  problem.mesh.refinement = 0.6;
  problem.run.cycles = 1e6;
  return problem;
}

std::vector<double> numbers_of(const Summary& summary) {
  const BodySummary& track = summary.bodies[1];
  return {summary.contact->peak_pressure,
          summary.bodies[0].peak_von_mises,
          summary.bodies[0].wear.max_depth,
          track.peak_temperature_rise,
          track.life->mean,
          track.life->error_estimate,
          track.crack.cycle,
          track.crack.origin_depth};
}

TEST(RunSeries, MakesNothingAgainForAnotherFrictionOrRate) {
  RunSeries series;
  Observer observer;
  Problem problem = coarse_pair();
  series.simulate(problem, observer);
  const std::size_t made = series.made();
  problem.contact->friction = 0.09;
  problem.bodies[1].material.kinetics->activation_energy = 110e3;
  EXPECT_EQ(numbers_of(series.simulate(problem, observer)), numbers_of(run(problem).summary));
  EXPECT_EQ(series.made(), made);
  EXPECT_EQ(series.reused(), made);
}

TEST(RunSeries, LeavesOutTheFieldsOnlyIfTheObserverAsks) {
  struct CellCounter : Observer {
    bool wants = true;
    std::size_t offsets = 0;
    [[nodiscard]] bool wants_fields() const override { return wants; }
    void on_frame(const Frame& frame) override { offsets = frame.volume.offsets.size(); }
  } counter;
  RunSeries series;
  const Problem problem = coarse_pair();
  const Summary with_fields = series.simulate(problem, counter);
  EXPECT_GT(counter.offsets, 100);
  counter.wants = false;
  EXPECT_EQ(numbers_of(simulate(problem, counter)), numbers_of(with_fields));
  EXPECT_LE(counter.offsets, 1);
}

/// Each change follows a run that differs in nothing else, and must show in the results.
TEST(RunSeries, NeverTakesOverWhatHasChanged) {
  const std::vector<void (*)(Problem&)> changes{
      [](Problem& problem) { problem.contact->normal_load = 4001; },
      [](Problem& problem) { problem.motion.speed = 0.21; },
      [](Problem& problem) { problem.bodies[0].material.thermal_expansion *= 1 + 1e-9; },
      [](Problem& problem) { problem.bodies[1].material.thermal_expansion = 0; },
      [](Problem& problem) { problem.bodies[0].material.conductivity = 46; },
      [](Problem& problem) { problem.bodies[1].material.density = 7000; },
      [](Problem& problem) { problem.bodies[1].material.poissons_ratio = -0.3; },  // the same mesh
      [](Problem& problem) { problem.heat.convection = 500; },
      [](Problem& problem) { problem.bodies[0].boundaries = {{.face = mesh::Face::top, .convection = 100}}; },
      [](Problem& problem) { problem.damage.averaging_length = 2e-5; },
      [](Problem& problem) { problem.bodies[0].material.wear = {.coefficient = 1e-21}; }};
  RunSeries series;
  Observer observer;
  Problem problem = coarse_pair();
  std::vector<double> before = numbers_of(series.simulate(problem, observer));
  for (int index = 0; const auto change : changes) {
    change(problem);
    const std::vector<double> alone = numbers_of(run(problem).summary);
    EXPECT_EQ(numbers_of(series.simulate(problem, observer)), alone) << index;
    EXPECT_NE(std::exchange(before, alone), alone) << index;
    ++index;
  }
  EXPECT_GT(series.reused(), series.made());
}

}  // namespace
}  // namespace tribodamage::solver::testing
