#include "postproc/reliability/state_graph.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include <gmock/gmock.h>

#include "postproc/reliability/redundancy.h"
#include "postproc/reliability/transient.h"
#include "tests/materials/property.h"
#include "tests/reliability/monte_carlo.h"

namespace tribodamage::postproc {
namespace {

using materials::draw_integer;
using materials::draw_power_of_ten;

double availability(const MarkovGraph& graph) {
  return graph.share(long_run(graph).probabilities, true);
}

/// It passes through 0 and 1, and ends in {2, 3}, {4, 5} or 6. State 7 is out of reach.
MarkovGraph forked_graph() {
  return {.available = {true, true, true, false, true, false, false, true},
          .transitions = {{0, 1, 2},
                          {1, 0, 1},
                          {0, 2, 0.5},
                          {1, 5, 0.7},
                          {1, 6, 0.2},
                          {2, 3, 1},
                          {3, 2, 3},
                          {4, 5, 2},
                          {5, 4, 1},
                          {5, 4, 0.5},
                          {7, 0, 1}}};
}

/// Moves to the state after the next jump, and returns the time until it.
double jump(const MarkovGraph& graph, int& state, std::mt19937_64& engine) {
  double soonest = 1e300;
  const int from = state;
  for (const Transition& each : graph.transitions) {
    if (const double wait = each.from == from ? std::exponential_distribution(each.rate)(engine) : 1e300;
        wait < soonest) {
      soonest = wait;
      state = each.to;
    }
  }
  return soonest;
}

TEST(StateGraph, AgreesWithASimulation) {
  const MarkovGraph graph = forked_graph();
  std::mt19937_64 engine(1);
  Tally early;
  Tally late;
  Tally first_failure;
  for (int i = 0; i < 100'000; ++i) {
    double failure = 1e300;
    int state = 0;
    for (double time = 0; time < 30;) {
      const double up = graph.available[state] ? 1 : 0;
      const double next = time + jump(graph, state, engine);
      if (time < 1.5 && next >= 1.5) {
        early.add(up);
      }
      if (next >= 30) {
        late.add(up);
      }
      failure = graph.available[state] ? failure : std::min(failure, next);
      time = next;
    }
    first_failure.add(failure);
  }
  early.expect(share_in_time(graph, {1.5}, true)[0], "availability in time");
  late.expect(availability(graph), "steady availability");
  first_failure.expect(mean_time_to_failure(graph), "mean time to failure");
}

TEST(StateGraph, SensitivitiesAreTheSlopesOfAvailability) {
  const MarkovGraph graph = forked_graph();
  const LongRun run = long_run(graph);
  for (std::size_t i = 0; i < graph.transitions.size(); ++i) {
    MarkovGraph more = graph;
    MarkovGraph less = graph;
    more.transitions[i].rate *= std::exp(1e-5);
    less.transitions[i].rate *= std::exp(-1e-5);
    EXPECT_NEAR(run.log_sensitivities[i], (availability(more) - availability(less)) / 2e-5, 1e-9) << i;
  }
}

TEST(StateGraph, KeepsItsDigitsWhenRatesDifferBy1e12) {
  // A cold pair with one crew: the probabilities go as 1, ρ and ρ².
  const double rho = 1e-12;
  const MarkovGraph pair{.available = {true, true, false},
                         .transitions = {{0, 1, rho}, {1, 0, 1}, {1, 2, rho}, {2, 1, 1}}};
  const LongRun run = long_run(pair);
  EXPECT_NEAR(run.probabilities[2] / (rho * rho), 1 / (1 + rho), 1e-14);
  EXPECT_NEAR(run.log_sensitivities[2] / (rho * rho), -1, 1e-11);
  EXPECT_NEAR(mean_time_to_failure(pair) * rho * rho, 1 + (2 * rho), 1e-14);
  EXPECT_NEAR(share_in_time(pair, {1e6}, false)[0] / (rho * rho), 1, 1e-10);
  EXPECT_NEAR(share_in_time(pair.until_failure(), {1e24}, true)[0], std::exp(-1), 1e-10);
}

TEST(StateGraph, MayNeverFailOrStartFailed) {
  const MarkovGraph safe{.available = {true, true, false}, .transitions = {{0, 1, 1}, {0, 2, 3}}};
  EXPECT_TRUE(std::isinf(mean_time_to_failure(safe)));
  EXPECT_NEAR(availability(safe), 0.25, 1e-15);
  const MarkovGraph failed{.available = {false, true}, .transitions = {{0, 1, 1}, {1, 0, 0}}};
  EXPECT_EQ(mean_time_to_failure(failed), 0);
  EXPECT_EQ(availability(failed), 1);
}

TEST(StateGraph, AnyStiffGraphTendsToItsLongRun) {
  EXPECT_TRUE(rc::check([] {
    const int n = draw_integer(2, 8);
    MarkovGraph graph;
    for (int state = 0; state < n; ++state) {
      graph.available.push_back(draw_integer(0, 1) == 1);
      for (int exits = draw_integer(0, 3); exits > 0; --exits) {
        graph.transitions.push_back({state, (state + draw_integer(1, n - 1)) % n, draw_power_of_ten(-6, 6)});
      }
    }
    const LongRun run = long_run(graph);
    visit_in_time(graph, {1e120}, [&](std::size_t, const std::vector<double>& state) {
      for (int i = 0; i < n; ++i) {
        RC_ASSERT(std::abs(state[i] - run.probabilities[i]) <= (1e-10 * run.probabilities[i]) + 1e-100);
      }
    });
    // Scaling every rate alike changes nothing.
    RC_ASSERT(std::abs(std::accumulate(run.log_sensitivities.begin(), run.log_sensitivities.end(), 0.0)) <
              1e-13);
  }));
}

TEST(StateGraph, ALargeOneIsBinomialInTime) {
  // With a crew for each, hot units are independent.
  const Redundancy system{.units = 400, .required = 300, .crews = 400, .failure_rate = 1, .repair_rate = 3};
  const std::vector<double> times{0.3, 0, 1e9};
  visit_in_time(system.graph(), times, [&](std::size_t i, const std::vector<double>& state) {
    const double down = -std::expm1(-4 * times[i]) / 4;
    double expected = std::pow(1 - down, 400);
    for (int j = 0; j <= 400; ++j) {
      EXPECT_NEAR(state[j], expected, 1e-8) << times[i];
      expected *= (400.0 - j) / (j + 1) * down / (1 - down);
    }
  });
}

TEST(StateGraph, ALifeAsStagesKeepsItsMeanAndScatter) {
  for (const double variation : {0.07, 0.5, 0.6, 1.0, 2.5}) {
    const StagedGraph staged({.graph = {.available = {true, false}, .transitions = {{0, 1, 0.5}, {1, 0, 2}}},
                              .variations = {{0, variation}}});
    EXPECT_NEAR(mean_time_to_failure(staged.graph()), 2, 1e-12);
    EXPECT_NEAR(staged.long_run().probabilities[0], 0.8, 1e-12);
    EXPECT_NEAR(staged.long_run().log_sensitivities[0], -0.16, 1e-12);
    // The second moment is ∫ 2t·survival dt.
    std::vector<double> times(2000);
    const double step = 0.01 * std::max(1.0, 4 * variation * variation);
    std::ranges::generate(times, [&, i = 0]() mutable { return step * ++i; });
    const auto survival = share_in_time(staged.graph().until_failure(), times, true);
    const double moment = (2 * step * std::inner_product(times.begin(), times.end(), survival.begin(), 0.0)) +
                          (step * step / 6);
    EXPECT_NEAR(std::sqrt(moment - 4) / 2, variation, 1e-3 * variation);
  }
}

TEST(StateGraph, NamesStayTextInGraphviz) {
  const StateGraph given{.graph = {.available = {true, false}, .transitions = {{0, 1, 1}}},
                         .names = {R"(a"];\N&lt;)", "b"}};
  EXPECT_THAT(given.graphviz(), testing::HasSubstr(R"(s0 [label="a\"];\\N&amp;lt;", style=filled)"));
  EXPECT_THAT(given.graphviz(), testing::HasSubstr(R"(s0 -> s1 [label="3600 /h"])"));
}

TEST(Redundancy, WithoutRepairItsClosedFormIsItsGraph) {
  EXPECT_TRUE(rc::check([] {
    const int units = draw_integer(1, 12);
    const Redundancy system{.units = units,
                            .required = draw_integer(1, units),
                            .standby = static_cast<Standby>(draw_integer(0, 2)),
                            .failure_rate = 1,
                            .warm_failure_rate = draw_power_of_ten(-12, 0)};
    const double time = draw_power_of_ten(-2, 1);
    RC_ASSERT(
        std::abs((system.survival_without_repair(time) / share_in_time(system.graph(), {time}, true)[0]) -
                 1) < 1e-9);
    RC_ASSERT(std::abs((system.mean_life_without_repair() / mean_time_to_failure(system.graph())) - 1) <
              1e-12);
  }));
}

TEST(Redundancy, WarmTwoOutOfFourWithTwoCrewsHasItsProductForm) {
  Redundancy system{.units = 4,
                    .required = 2,
                    .crews = 2,
                    .standby = Standby::warm,
                    .failure_rate = 1,
                    .warm_failure_rate = 0.5,
                    .repair_rate = 2};
  // Failures at 3, 2.5, 2 and 1, against repairs at 2, 4, 4 and 4.
  const double up = 1 + 1.5 + 0.9375;
  EXPECT_NEAR(availability(system.graph()), up / (up + 0.46875 + 0.1171875), 1e-14);
  system.fails_while_down = false;
  EXPECT_NEAR(availability(system.graph()), up / (up + 0.46875), 1e-14);
}

TEST(Redundancy, ALongChainDoesNotOverflow) {
  // Its first state has a probability of 2^−20001, and by symmetry a majority works half of the time.
  const Redundancy system{
      .units = 20'001, .required = 10'001, .crews = 20'001, .failure_rate = 1, .repair_rate = 1};
  const LongRun run = long_run(system.graph());
  EXPECT_NEAR(system.graph().share(run.probabilities, true), 0.5, 1e-12);
  // dA/dp is the beta density at p = 1/2, and dp / d ln(repair rate) = 1/4.
  const double slope = std::exp(std::lgamma(20'002) - (2 * std::lgamma(10'001)) - (20'000 * std::log(2))) / 4;
  EXPECT_NEAR(system.log_sensitivities(run).repair / slope, 1, 1e-9);
  EXPECT_NEAR(system.log_sensitivities(run).failure / slope, -1, 1e-9);
}

TEST(Redundancy, TakesTheWholeDistributionOfALife) {
  Redundancy system{.units = 3, .required = 2, .life = materials::weibull_life(3, 1)};
  const double one = std::exp(-std::pow(0.8, 3));
  EXPECT_NEAR(system.survival_without_repair(0.8), one * one * (3 - (2 * one)), 1e-14);

  system.standby = Standby::cold;
  std::mt19937_64 engine(1);
  std::weibull_distribution life(3.0, 1.0);
  Tally survived;
  for (int i = 0; i < 200'000; ++i) {
    const auto [first, second] = std::minmax({life(engine), life(engine)});
    survived.add(std::min(first + life(engine), second) > 1 ? 1 : 0);
  }
  survived.expect(system.survival_without_repair(1), "cold two out of three");
}

}  // namespace
}  // namespace tribodamage::postproc
