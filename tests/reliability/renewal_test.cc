#include "postproc/reliability/renewal.h"

#include <cmath>
#include <random>

#include <gtest/gtest.h>

#include "materials/base/failure.h"
#include "tests/materials/property.h"
#include "tests/reliability/monte_carlo.h"

namespace tribodamage::postproc {
namespace {

using namespace materials;

TEST(Renewal, AgreesWithASimulation) {
  constexpr int fleet = 5;
  constexpr double time = 3.3;
  constexpr double restoration = 0.7;
  std::mt19937_64 engine(1);
  const auto check = [&](const Life& life, auto law, bool first_is_new) {
    const auto draw = [&](bool is_new) {
      const double drawn = law(engine);
      return is_new                              ? drawn
             : life.family == LifeFamily::normal ? drawn - ((1 - restoration) * life.mean)
                                                 : drawn * restoration;
    };
    const FailureCount count = failures_by({life, restoration, first_is_new}, time);
    const Demand demand = fleet_demand(count, fleet);
    const std::int64_t stock = demand.stock_for(0.9);
    Tally failures;
    Tally flow;
    Tally covered;
    for (int trial = 0; trial < 40'000; ++trial) {
      int total = 0;
      int near = 0;
      for (int part = 0; part < fleet; ++part) {
        double age = draw(first_is_new);
        while (age < time + 0.02) {
          total += age <= time ? 1 : 0;
          near += age > time - 0.02 ? 1 : 0;
          age += draw(false);
        }
      }
      failures.add(1.0 * total / fleet);
      flow.add(near / 0.04 / fleet);
      covered.add(total <= stock ? 1 : 0);
    }
    const std::string name(name_of(life.family));
    failures.expect(count.mean(), name + ", failures");
    flow.expect(count.flow, name + ", flow");
    covered.expect(demand.covered_by(stock), name + ", spares suffice");
    EXPECT_GE(demand.covered_by(stock), 0.9);
    EXPECT_LT(demand.covered_by(stock - 1), 0.9);
  };
  check(normal_life(1, 0.15), std::normal_distribution(1.0, 0.15), true);
  check(life_with_moments(LifeFamily::exponential, 2, 0), std::exponential_distribution(0.5), true);
  check(gamma_life(4, 0.3), std::gamma_distribution(4.0, 0.3), false);
  check(weibull_life(0.6, 1), std::weibull_distribution(0.6, 1.0), true);
  check(lognormal_life(1, 0.5), std::lognormal_distribution(0.0, 0.5), false);
  check(tabulated_life({0, 0.5, 2}, {0, 0, 1}, Interpolation::linear),
        std::uniform_real_distribution(0.5, 2.0), true);
}

TEST(Renewal, OnALatticeMeetsTheClosedFormOfGammaLives) {
  EXPECT_TRUE(rc::check([] {
    const double shape = draw_power_of_ten(-0.5, 2.5);
    const double time = draw_power_of_ten(-0.5, 1.3);
    Renewal renewal{.life = gamma_life(shape, 1 / shape)};
    const FailureCount exact = failures_by(renewal, time);
    renewal.life.family = LifeFamily::tabulated;  // which hides the closed form
    const FailureCount count = failures_by(renewal, time);
    RC_ASSERT(std::abs(count.mean() - exact.mean()) <= 1e-6 * exact.mean());
    RC_ASSERT(std::abs(count.flow - exact.flow) <= 1e-4 * std::max(exact.flow, exact.mean() / time));
  }));
}

TEST(Renewal, MeetsKnownRenewalFunctions) {
  const FailureCount uniform =
      failures_by({.life = tabulated_life({0, 1}, {0, 1}, Interpolation::linear)}, 0.8);
  EXPECT_NEAR(uniform.mean(), std::expm1(0.8), 1e-6);
  EXPECT_NEAR(uniform.flow, std::exp(0.8), 1e-4);
  EXPECT_NEAR(failures_by({.life = gamma_life(2, 1)}, 3).mean(), 1.5 - 0.25 + (std::exp(-6) / 4), 1e-12);
  // After many lives, Ω = t / mean + (variation² − 1) / 2.
  const FailureCount late = failures_by({.life = life_with_moments(LifeFamily::weibull, 1, 0.3)}, 500);
  EXPECT_NEAR(late.mean(), 500 + ((0.09 - 1) / 2), 1e-5);
  EXPECT_NEAR(late.flow, 1, 1e-5);
  EXPECT_THROW(failures_by({.life = weibull_life(2, 1)}, 1e6), BadInput);
}

TEST(Spares, OfAFleetWithExponentialLivesArePoissons) {
  const FailureCount one = failures_by({.life = gamma_life(1, 1)}, 2.5);
  for (const int fleet : {1, 7, 1'000'000}) {
    for (const double confidence : {0.05, 0.95, 0.999999}) {
      EXPECT_EQ(fleet_demand(one, fleet).stock_for(confidence),
                poisson_demand(2.5 * fleet).stock_for(confidence));
    }
  }
  EXPECT_NEAR(poisson_demand(2).covered_by(2), 5 * std::exp(-2), 1e-15);
  EXPECT_EQ(poisson_demand(0).stock_for(0.99), 0);
  EXPECT_EQ(poisson_demand(1e9).stock_for(0.5), 1'000'000'000);
}

}  // namespace
}  // namespace tribodamage::postproc
