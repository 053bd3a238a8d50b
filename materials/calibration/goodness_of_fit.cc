#include "materials/calibration/goodness_of_fit.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <tuple>

#include "materials/base/failure.h"

namespace tribodamage::materials {
namespace {

constexpr std::size_t max_tests = 2000;
constexpr std::size_t max_stops = 50;

double distance(const std::vector<LifeTest>& tests, const Life& life) {
  double greatest = 0;
  for (const EmpiricalStep& step : kaplan_meier(tests)) {
    const double fitted = life.failed(step.life);
    greatest = std::max({greatest, step.after - fitted, fitted - step.before});
  }
  return greatest;
}

}  // namespace

std::vector<EmpiricalStep> kaplan_meier(std::vector<LifeTest> tests) {
  std::ranges::sort(tests, {}, [](const LifeTest& test) { return std::tuple(test.life, test.run_out); });
  std::vector<EmpiricalStep> steps;
  double failed = 0;
  double at_risk = static_cast<double>(tests.size());
  for (const LifeTest& test : tests) {
    if (!test.run_out) {
      if (steps.empty() || steps.back().life != test.life) {
        steps.push_back({.life = test.life, .before = failed});
      }
      failed += (1 - failed) / at_risk;
      steps.back().after = failed;
    }
    --at_risk;
  }
  return steps;
}

GoodnessOfFit goodness_of_fit(const std::vector<LifeTest>& tests, const Life& life, int samples) {
  GoodnessOfFit result{.distance = distance(tests, life)};
  // When tests are stopped: the same estimate, with run-outs and failures changing places. A test that
  // failed at the very life at which others were stopped could no longer be stopped, so stops come just
  // after.
  std::vector<LifeTest> sample = tests;
  for (LifeTest& test : sample) {
    test.life = test.run_out ? std::nextafter(test.life, 2 * test.life) : test.life;
    test.run_out = !test.run_out;
  }
  const std::vector<EmpiricalStep> stops = kaplan_meier(sample);
  if (tests.size() > max_tests || stops.size() > max_stops) {
    return result;
  }

  // The engine's numbers are the same in every standard library, unlike those of its distributions.
  std::mt19937_64 engine(1);
  const auto uniform = [&] { return (static_cast<double>(engine() >> 12U) + 0.5) * 0x1p-52; };
  int fitted = 1;  // the tests themselves count
  int as_far = 1;
  for (int i = 0; i < samples; ++i) {
    for (LifeTest& test : sample) {
      const double drawn = life.quantile(uniform());
      const auto stop = std::ranges::lower_bound(stops, uniform(), {}, &EmpiricalStep::after);
      test.run_out = stop != stops.end() && stop->life < drawn;
      test.life = test.run_out ? stop->life : drawn;
    }
    try {
      as_far += distance(sample, likeliest_life(sample, life.family)) >= result.distance ? 1 : 0;
      ++fitted;
    } catch (const BadInput&) {
      continue;  // too few failures: such a sample would not have been fitted
    }
  }
  result.p_value = static_cast<double>(as_far) / fitted;
  return result;
}

}  // namespace tribodamage::materials
