#include "postproc/reliability/layer_chain.h"

#include <cmath>
#include <random>

#include <gtest/gtest.h>

#include "tests/reliability/monte_carlo.h"

namespace tribodamage::postproc {
namespace {

using materials::LayerFlow;
using materials::Quantity;

Quantity in_time(double (*function)(double)) {
  return Quantity({.evaluate = [=](const materials::Conditions& at) { return function(at.time); },
                   .variables = {materials::Variable::time}});
}

TEST(LayerChain, HasTheMomentsOfEachFlow) {
  const auto at_two = [](const LayerChain& chain) { return layer_states(chain, {2}).front(); };
  const LayerState poisson =
      at_two({.sublayers = 60, .wear = in_time([](double t) { return t < 0.7 ? 3.0 : 1.0; })});
  EXPECT_NEAR(poisson.mean, 3.4, 1e-9);
  EXPECT_NEAR(poisson.variance, 3.4, 1e-9);
  const LayerState binomial = at_two({.sublayers = 8, .flow = LayerFlow::proportional, .wear = 0.5});
  EXPECT_NEAR(binomial.mean, 8 * (1 - std::exp(-1)), 1e-12);
  EXPECT_NEAR(binomial.variance, binomial.mean * std::exp(-1), 1e-12);
  const LayerState polya =
      at_two({.sublayers = 200, .flow = LayerFlow::polya, .contagion = 0.5, .wear = 1.5});
  EXPECT_NEAR(polya.mean, 3, 1e-10);
  EXPECT_NEAR(polya.variance, 3 * 2.5, 1e-9);
}

TEST(LayerChain, WithRestorationThatVariesHasTheBinomialMean) {
  // Far from wearing out, sublayers are independent: dp/dt = Λ·(1 − p) − M·p, with Λ + M = 1.
  const LayerChain chain{.sublayers = 60,
                         .flow = LayerFlow::proportional,
                         .wear = in_time([](double t) { return 0.3 + (0.2 * std::sin(t)); }),
                         .restoration = in_time([](double t) { return 0.7 - (0.2 * std::sin(t)); })};
  const double p = 0.3 + (0.1 * (std::sin(5) - std::cos(5))) - (0.2 * std::exp(-5));
  const LayerState state = layer_states(chain, {5}).front();
  EXPECT_NEAR(state.mean, 60 * p, 1e-7);
  EXPECT_NEAR(state.variance, 60 * p * (1 - p), 1e-6);
}

TEST(LayerChain, FollowsAShortPulseAndStiffRestoration) {
  const LayerChain pulse{.sublayers = 40,
                         .wear = in_time([](double t) { return t > 0.61 && t < 0.611 ? 2000.0 : 0.0; }),
                         .restoration = in_time([](double t) { return t < 0.5 ? 1e9 : 0.0; })};
  EXPECT_NEAR(layer_states(pulse, {1}).front().mean, 2, 1e-7);
  // Two sublayers wear out at the rate Λ² / M.
  const LayerChain stiff{.sublayers = 2, .wear = 1, .restoration = 1e12};
  EXPECT_NEAR(layer_states(stiff, {1e12}).front().probabilities.back(), 1 - std::exp(-1), 1e-7);
}

TEST(LayerChain, WithAreasAgreesWithASimulation) {
  std::mt19937_64 engine(1);
  std::uniform_real_distribution<double> uniform;
  for (const LayerFlow flow : {LayerFlow::poisson, LayerFlow::proportional, LayerFlow::polya}) {
    const double a = flow == LayerFlow::polya ? 0.4 : 0;
    const LayerChain chain{.sublayers = 2,
                           .areas = 3,
                           .flow = flow,
                           .contagion = a,
                           .wear = in_time([](double t) { return t; }),
                           .restoration = 0.5};
    constexpr double ceiling = 12;  // above every total rate, for thinning
    std::exponential_distribution wait(ceiling);
    Tally lost;
    Tally worn_out;
    for (int trial = 0; trial < 40'000; ++trial) {
      int sublayers = 0;
      int areas = 0;
      double t = wait(engine);
      while (t < 3 && sublayers < 2) {
        const bool proportional = flow == LayerFlow::proportional;
        const double up = t * (proportional ? 3 - areas : (1 + (a * areas)) / (1 + (a * t * t / 2)));
        const double down = 0.5 * (proportional ? areas : std::min(areas, 1));
        const double drawn = ceiling * uniform(engine);
        areas += drawn < up ? 1 : drawn < up + down ? -1 : 0;
        sublayers += areas / 3;
        areas %= 3;
        t += wait(engine);
      }
      lost.add(sublayers);
      worn_out.add(sublayers == 2 ? 1 : 0);
    }
    const LayerState state = layer_states(chain, {3}).front();
    lost.expect(state.mean, "sublayers lost");
    worn_out.expect(state.probabilities.back(), "worn out");
  }
}

TEST(LayerChain, TakesTheIntensityThatGivesALife) {
  // Five Poisson steps at the rate 2 make this gamma life.
  const auto states = layer_states({.sublayers = 5, .life = materials::gamma_life(5, 0.5)}, {0, 1.5, 1e6});
  EXPECT_EQ(states[0].mean, 0);
  EXPECT_NEAR(states[1].probabilities[2], 4.5 * std::exp(-3), 1e-10);
  EXPECT_NEAR(states[2].mean, 5, 1e-12);
}

}  // namespace
}  // namespace tribodamage::postproc
