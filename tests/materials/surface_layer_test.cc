#include "materials/chains/surface_layer.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <stdexcept>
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

State unworn(const SurfaceLayer& layer) {
  State state(layer.sublayers + 1);
  state[0] = 1;
  return state;
}

/// A step of unit time. The depths are in sublayers.
State integrate_kolmogorov(const SurfaceLayer& layer, State state, double before, double worn,
                           double restored) {
  const auto equations = [&](const State& now, State& change, double time) {
    std::ranges::fill(change, 0.0);
    for (int lost = 0; lost < layer.sublayers; ++lost) {
      const double up = worn * rate_up(layer, lost, before + worn * time) * now[lost];
      change[lost] -= up;
      change[lost + 1] += up;
      if (lost > 0) {
        const double share = layer.flow == LayerFlow::proportional ? 1.0 * lost / layer.sublayers : 1;
        change[lost] -= restored * share * now[lost];
        change[lost - 1] += restored * share * now[lost];
      }
    }
  };
  constexpr int steps = 10000;
  boost::numeric::odeint::runge_kutta4<State> stepper;
  for (int step = 0; step < steps; ++step) {
    stepper.do_step(equations, state, 1.0 * step / steps, 1.0 / steps);
  }
  return state;
}

State advanced(const SurfaceLayer& layer, State state, double before, double worn, double restored) {
  const double u = layer.sublayer_thickness;
  layer.advance(state, before * u, worn * u, restored * u);
  return state;
}

double distance(const State& first, const State& second) {
  return std::inner_product(first.begin(), first.end(), second.begin(), 0.0, std::plus(),
                            [](double a, double b) { return std::abs(a - b); });
}

SurfaceLayer draw_layer(double sublayer_decades, double contagion_decades) {
  return {static_cast<int>(draw_power_of_ten(0, sublayer_decades)), micrometre,
          *rc::gen::element(LayerFlow::poisson, LayerFlow::proportional, LayerFlow::polya),
          draw_power_of_ten(-4, contagion_decades)};
}

TEST(SurfaceLayer, SolvesTheKolmogorovEquationsOfEachFlow) {
  for (const LayerFlow flow : {LayerFlow::poisson, LayerFlow::proportional, LayerFlow::polya}) {
    for (const int sublayers : {1, 4, 12}) {
      for (const double contagion : {0.0, 1e-12, 0.3, 2.5}) {
        const SurfaceLayer layer{sublayers, 2 * micrometre, flow, contagion};
        for (const double lost : {0.0, 0.2, 3.0, 15.0}) {
          EXPECT_THAT(layer.state_probabilities(lost * 2 * micrometre),
                      testing::Pointwise(testing::DoubleNear(1e-9),
                                         integrate_kolmogorov(layer, unworn(layer), 0, lost, 0)));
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

TEST(SurfaceLayer, AdvancesByTheKolmogorovEquationsWithRestoration) {
  EXPECT_TRUE(rc::check([] {
    const SurfaceLayer layer = draw_layer(1.5, 0);
    const double before = draw_power_of_ten(-2, 1.5);
    const double worn = draw_power_of_ten(-3, 2);
    const double restored = draw_power_of_ten(-3, 2.5);
    const State start = layer.state_probabilities(before * micrometre);
    RC_ASSERT(distance(advanced(layer, start, before, worn, restored),
                       integrate_kolmogorov(layer, start, before, worn, restored)) < 1e-7);
  }));
}

TEST(SurfaceLayer, AdvancesAThousandSublayers) {
  for (const LayerFlow flow : {LayerFlow::poisson, LayerFlow::proportional, LayerFlow::polya}) {
    const SurfaceLayer layer{1000, micrometre, flow, 0.002};
    EXPECT_LT(distance(advanced(layer, unworn(layer), 0, 1300, 300),
                       integrate_kolmogorov(layer, unworn(layer), 0, 1300, 300)),
              1e-6);
  }
}

TEST(SurfaceLayer, StepsWithoutRestorationComposeToTheClosedForms) {
  EXPECT_TRUE(rc::check([] {
    const SurfaceLayer layer = draw_layer(3, 6);
    const int steps = *rc::gen::element(1, 7, 100);
    const double worn = draw_power_of_ten(-3, *rc::gen::element(3, 9)) / steps;
    State state = unworn(layer);
    for (int step = 0; step < steps; ++step) {
      state = advanced(layer, state, step * worn, worn, 0);
    }
    RC_ASSERT(distance(state, layer.state_probabilities(steps * worn * micrometre)) < 1e-6);
  }));
}

TEST(SurfaceLayer, AStepOfAnySizeGivesADistributionAndEqualsItsParts) {
  EXPECT_TRUE(rc::check([] {
    const SurfaceLayer layer = draw_layer(3, 4);
    const double before = draw_power_of_ten(-3, 3);
    const double worn = draw_power_of_ten(-9, *rc::gen::element(3, 15, 270));
    const double restored = worn * draw_power_of_ten(-3, 3);
    const double part = draw_power_of_ten(-3, 0);
    const State start = layer.state_probabilities(before * micrometre);
    const State whole = advanced(layer, start, before, worn, restored);
    RC_ASSERT(std::ranges::min(whole) >= 0.0);
    RC_ASSERT(std::abs(std::accumulate(whole.begin(), whole.end(), 0.0) - 1) < 1e-12);
    RC_ASSERT(whole.back() >= start.back() - 1e-6);
    const State first = advanced(layer, start, before, part * worn, part * restored);
    RC_ASSERT(distance(whole, advanced(layer, first, before + part * worn, (1 - part) * worn,
                                       (1 - part) * restored)) < 1e-6);
  }));
}

TEST(SurfaceLayer, WearsOutSlowlyUnderOverwhelmingRestoration) {
  // State 1 holds Λ/M of the survivors, who therefore leave at Λ²/M.
  const SurfaceLayer layer{2, micrometre};
  EXPECT_NEAR(advanced(layer, unworn(layer), 0, 1e9, 1e18).back(), 1 - std::exp(-1), 1e-7);
}

TEST(SurfaceLayer, RestorationAloneRenewsAllButTheWornOut) {
  for (const LayerFlow flow : {LayerFlow::poisson, LayerFlow::proportional, LayerFlow::polya}) {
    const SurfaceLayer layer{3, micrometre, flow, 0.5};
    const State start{0.1, 0.2, 0.3, 0.4};
    EXPECT_EQ(advanced(layer, start, 2, 0, 0), start);
    EXPECT_LT(distance(advanced(layer, start, 2, 0, 1e9), {0.6, 0, 0, 0.4}), 1e-7);
  }
}

TEST(SurfaceLayer, RefusesAnUndefinedStepOrAWrongState) {
  const SurfaceLayer layer{2, micrometre};
  EXPECT_THROW(advanced(layer, {1, 0}, 0, 1, 1), std::invalid_argument);
  EXPECT_THROW(advanced(layer, {0, 0, 0}, 0, 1, 1), std::invalid_argument);
  EXPECT_THROW(advanced(layer, {1, 0, 0}, 0, std::numeric_limits<double>::quiet_NaN(), 1),
               std::invalid_argument);
}

}  // namespace
}  // namespace tribodamage::materials
