#include "materials/surface_layer.h"

#include <cmath>
#include <numeric>
#include <vector>

#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <gmock/gmock.h>

#include "tests/materials/property.h"

namespace tribodamage::materials {
namespace {

using State = std::vector<double>;
constexpr double micrometre = 1e-6;

/// The rate up from `lost`, for Λ = 1.
double rate_up(const SurfaceLayer& layer, int lost, double time) {
  if (layer.flow == LayerFlow::proportional) {
    return static_cast<double>(layer.sublayers - lost) / layer.sublayers;
  }
  return layer.flow == LayerFlow::polya ? (1 + layer.contagion * lost) / (1 + layer.contagion * time) : 1;
}

State integrate_kolmogorov(const SurfaceLayer& layer, double end) {
  const auto equations = [&layer](const State& state, State& change, double time) {
    std::ranges::fill(change, 0.0);
    for (int lost = 0; lost < layer.sublayers; ++lost) {
      const double flow = rate_up(layer, lost, time) * state[lost];
      change[lost] -= flow;
      change[lost + 1] += flow;
    }
  };
  State state(layer.sublayers + 1);
  state[0] = 1;
  constexpr int steps = 10000;
  boost::numeric::odeint::runge_kutta4<State> stepper;
  for (int step = 0; step < steps; ++step) {
    stepper.do_step(equations, state, end * step / steps, end / steps);
  }
  return state;
}

TEST(SurfaceLayer, SolvesTheKolmogorovEquationsOfEachFlow) {
  for (const LayerFlow flow : {LayerFlow::poisson, LayerFlow::proportional, LayerFlow::polya}) {
    for (const int sublayers : {1, 4, 12}) {
      for (const double contagion : {0.0, 1e-12, 0.3, 2.5}) {
        const SurfaceLayer layer{sublayers, 2 * micrometre, flow, contagion};
        for (const double lost : {0.0, 0.2, 3.0, 15.0}) {
          EXPECT_THAT(layer.state_probabilities(lost * 2 * micrometre),
                      testing::Pointwise(testing::DoubleNear(1e-9), integrate_kolmogorov(layer, lost)));
        }
      }
    }
  }
}

TEST(SurfaceLayer, KeepsTheDigitsOfSmallProbabilities) {
  const SurfaceLayer proportional{3, 1, LayerFlow::proportional};
  EXPECT_NEAR(proportional.state_probabilities(3e-40).back() / 1e-120, 1, 1e-12);
  EXPECT_NEAR(proportional.state_probabilities(300).front() / std::exp(-300), 1, 1e-12);
  // With a = 1 the count is geometric.
  const SurfaceLayer polya{3, 1, LayerFlow::polya, 1};
  EXPECT_NEAR(polya.state_probabilities(1e-40).back() / 1e-120, 1, 1e-12);
  EXPECT_NEAR(polya.state_probabilities(1e30).front() / 1e-30, 1, 1e-12);
}

TEST(SurfaceLayer, StaysADistributionAndWearsOutMonotonically) {
  EXPECT_TRUE(rc::check([] {
    const SurfaceLayer layer{static_cast<int>(draw_power_of_ten(0, 3)), micrometre,
                             *rc::gen::element(LayerFlow::poisson, LayerFlow::proportional, LayerFlow::polya),
                             draw_power_of_ten(-24, 4)};
    for (int i = 0; i < 50; ++i) {
      const double depth = micrometre * (i % 2 == 0 ? draw_power_of_ten(-300, 30) : draw_power_of_ten(-6, 6));
      const State state = layer.state_probabilities(depth);
      RC_ASSERT(std::ranges::min(state) >= 0.0);
      RC_ASSERT(std::abs(std::accumulate(state.begin(), state.end(), 0.0) - 1) < 1e-12);
      RC_ASSERT(layer.state_probabilities(2 * depth).back() >= state.back());
    }
  }));
}

}  // namespace
}  // namespace tribodamage::materials
