#include "materials/chains/damage_chain.h"

#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include <gmock/gmock.h>

#include "tests/materials/property.h"

namespace tribodamage::materials {
namespace {

using State = std::vector<double>;
using Matrix = std::vector<std::vector<long double>>;
constexpr auto both_kinds = {ChainKind::poisson, ChainKind::bernoulli};

State first_of(int states) {
  State state(states);
  state[0] = 1;
  return state;
}

State advanced(const DamageChain& chain, double exposure, double cycles) {
  State state = chain.initial();
  chain.advance(state, exposure, cycles);
  return state;
}

bool close(long double got, long double wanted, double within) {
  return std::abs(got - wanted) <= within * std::abs(wanted) + 1e-290;
}

/// The transition matrix of one cycle in which `mean` steps are taken.
Matrix one_cycle(ChainKind kind, int states, long double mean) {
  Matrix matrix(states, std::vector<long double>(states));
  for (int from = 0; from < states; ++from) {
    long double mass = kind == ChainKind::poisson ? std::exp(-mean) : 1 - mean;
    for (int steps = 0; steps < 200; ++steps) {
      matrix[from][std::min(from + steps, states - 1)] += mass;
      const long double second_mass = steps == 0 ? mean : 0;
      mass = kind == ChainKind::poisson ? mass * mean / (steps + 1) : second_mass;
    }
  }
  return matrix;
}

std::vector<long double> multiply_out(const State& initial, const Matrix& matrix, int cycles) {
  std::vector<long double> state(initial.begin(), initial.end());
  for (int cycle = 0; cycle < cycles; ++cycle) {
    std::vector<long double> next(state.size());
    for (std::size_t from = 0; from < state.size(); ++from) {
      for (std::size_t to = from; to < state.size(); ++to) {
        next[to] += state[from] * matrix[from][to];
      }
    }
    state = next;
  }
  return state;
}

void expect_matrix_product(const DamageChain& chain, double mean_a_cycle, int cycles) {
  SCOPED_TRACE(testing::Message() << chain.states() << " states, " << cycles << " × " << mean_a_cycle);
  const auto wanted =
      multiply_out(chain.initial(), one_cycle(chain.kind(), chain.states(), mean_a_cycle), cycles);
  const double exposure = mean_a_cycle * cycles / (chain.states() - 1);
  const State got = advanced(chain, exposure, cycles);
  for (std::size_t i = 0; i < got.size(); ++i) {
    EXPECT_PRED3(close, got[i], wanted[i], 1e-10) << "state " << i;
  }
  EXPECT_PRED3(close, chain.failure_probability(exposure, cycles), wanted.back(), 1e-10);
  const long double log_survival = wanted.back() < 0.5
                                       ? std::log1p(-wanted.back())
                                       : std::log(std::accumulate(wanted.begin(), wanted.end() - 1, 0.0L));
  EXPECT_PRED3(close, chain.log_survival(exposure, cycles), log_survival, 1e-10);
}

DamageChain draw_chain() {
  State initial(static_cast<std::size_t>(std::lround(draw_power_of_ten(0.31, 3))));
  initial[0] = 0.01;
  for (int i = draw_integer(0, 4); i > 0; --i) {
    initial[draw_integer(0, static_cast<int>(initial.size()) - 1)] += draw_uniform(0, 1);
  }
  return {*rc::gen::element(ChainKind::poisson, ChainKind::bernoulli), initial};
}

TEST(DamageChain, EqualsTheProductOfItsTransitionMatrices) {
  for (const ChainKind kind : both_kinds) {
    for (const State& initial : {first_of(2), first_of(10), first_of(60), State{0.5, 0, 0.3, 0.15, 0.05}}) {
      for (const double mean_a_cycle : {1e-25, 1e-6, 0.01, 0.3, 0.75}) {
        for (const int cycles : {1, 8, 9, 300}) {
          expect_matrix_product({kind, initial}, mean_a_cycle, cycles);
        }
      }
    }
  }
}

TEST(DamageChain, KeepsItsDigitsOverAThousandStatesAndManyCycles) {
  const DamageChain chain(ChainKind::bernoulli, first_of(1000));
  for (const double cycles : {1e4, 1e9, 1e15}) {
    for (const double exposure : {0.3, 0.98, 1.02, 2.0}) {
      const State got = advanced(chain, exposure, cycles);
      const long double chance = 999.0L * exposure / cycles;
      long double mass = std::exp(cycles * std::log1p(-chance));
      long double failed = 0;
      for (int k = 0; k < 4000; ++k) {
        if (k < 999) {
          ASSERT_PRED3(close, got[k], mass, 1e-10) << cycles << " cycles, state " << k;
        } else {
          failed += mass;
        }
        mass *= (cycles - k) / (k + 1) * chance / (1 - chance);
      }
      EXPECT_PRED3(close, got.back(), failed, 1e-10);
    }
  }
}

TEST(DamageChain, BernoulliKeepsItsDigitsWithFewStatesNearTwoBillionCycles) {
  // With two states the chain survives with (1 − w)ⁿ.
  EXPECT_NEAR(DamageChain(ChainKind::bernoulli, first_of(2)).log_survival(3, 2e9), 2e9 * std::log1p(-1.5e-9),
              1e-12);
  const DamageChain four(ChainKind::bernoulli, first_of(4));
  const double w = 6 / 2e9;
  const double odds = w / (1 - w);
  EXPECT_NEAR(four.log_survival(2, 2e9),
              2e9 * std::log1p(-w) + std::log(1 + 2e9 * odds + 1e9 * (2e9 - 1) * odds * odds), 1e-12);
  EXPECT_EQ(DamageChain(ChainKind::bernoulli, first_of(40)).failure_probability(3750, 2.12e9), 1);
}

TEST(DamageChain, ResolvesTheLeastExposure) {
  for (const ChainKind kind : both_kinds) {
    const DamageChain chain(kind, first_of(2));
    EXPECT_NEAR(chain.failure_probability(1e-300, 1e15) / 1e-300, 1, 1e-12);
    EXPECT_NEAR(chain.log_survival(1e-300, 1e15) / 1e-300, -1, 1e-12);
    EXPECT_NEAR(DamageChain::damage(advanced({kind, first_of(1000)}, 1e-300, 1e15)) / 1e-300, 1, 1e-12);
  }
}

TEST(DamageChain, StaysWithoutExposureAndFailsUnderAHugeOne) {
  for (const ChainKind kind : both_kinds) {
    const DamageChain chain(kind, {0.25, 0.5, 0.25});
    EXPECT_EQ(advanced(chain, 0, 1e9), chain.initial());
    for (const double exposure : {1e30, std::numeric_limits<double>::infinity()}) {
      EXPECT_EQ(advanced(chain, exposure, 1e15), (State{0, 0, 1}));
      EXPECT_LE(chain.log_survival(exposure, 1e15), -2e30);
    }
  }
}

TEST(DamageChain, SurvivalKeepsItsLogarithmWhereItUnderflows) {
  EXPECT_NEAR(DamageChain(ChainKind::poisson, {1, 0, 0}).log_survival(1000, 1), -2000 + std::log(2001), 1e-9);
  EXPECT_NEAR(DamageChain(ChainKind::bernoulli, {1, 0, 0}).log_survival(1000, 1e4),
              1e4 * std::log(0.8) + std::log(2501), 1e-8);
}

TEST(DamageChain, BernoulliTakesAtMostOneStepInEachWholeCycle) {
  const DamageChain chain(ChainKind::bernoulli, first_of(4));
  EXPECT_EQ(advanced(chain, 5, 0), chain.initial());
  EXPECT_EQ(advanced(chain, 100, 2), (State{0, 0, 1, 0}));
  // w = 0.2 for 3.9 cycles, of which three count.
  EXPECT_NEAR(chain.failure_probability(0.2 * 3.9 / 3, 3.9), 0.008, 1e-15);
  EXPECT_EQ(chain.failure_probability(0.2 * 2.9 / 3, 2.9), 0);
}

TEST(DamageChain, MeasuresDamageAndExposureLeftInSteps) {
  const State state{0.5, 0.25, 0, 0, 0.25};
  EXPECT_DOUBLE_EQ(DamageChain::damage(state), 0.3125);
  EXPECT_DOUBLE_EQ(DamageChain::mean_exposure_left(state), 0.6875);
}

TEST(DamageChain, RefusesWhatIsNoProbabilityOrExposure) {
  EXPECT_THROW(DamageChain(ChainKind::poisson, {1}), std::invalid_argument);
  EXPECT_THROW(DamageChain(ChainKind::poisson, {1.5, -0.5}), std::invalid_argument);
  for (const ChainKind kind : both_kinds) {
    EXPECT_THROW(advanced({kind, first_of(3)}, -1, 10), std::invalid_argument);
    EXPECT_THROW(advanced({kind, first_of(3)}, std::nan(""), 10), std::invalid_argument);
  }
}

TEST(DamageChain, StaysADistributionOverItsWholeRange) {
  EXPECT_TRUE(rc::check([] {
    const DamageChain chain = draw_chain();
    for (int i = 0; i < 50; ++i) {
      const double exposure = i % 2 == 0 ? draw_power_of_ten(-300, 30) : draw_power_of_ten(-8, 3);
      const double cycles = std::round(draw_power_of_ten(0, 15));
      const State state = advanced(chain, exposure, cycles);
      RC_ASSERT(std::ranges::min(state) >= 0.0);
      RC_ASSERT(close(std::accumulate(state.begin(), state.end(), 0.0), 1, 1e-12));
      RC_ASSERT(close(chain.failure_probability(exposure, cycles), state.back(), 1e-9));
      RC_ASSERT(close(-std::expm1(chain.log_survival(exposure, cycles)), state.back(), 1e-9));
    }
  }));
}

TEST(DamageChain, TwoStepsEqualOne) {
  EXPECT_TRUE(rc::check([] {
    const DamageChain chain = draw_chain();
    const double first = std::round(draw_power_of_ten(4, 15));
    const double second = std::round(first * draw_uniform(0, 1));
    const double exposure_a_cycle = draw_power_of_ten(-4, 0.5) / first;
    State state = advanced(chain, exposure_a_cycle * first, first);
    chain.advance(state, exposure_a_cycle * second, second);
    const State wanted = advanced(chain, exposure_a_cycle * (first + second), first + second);
    for (std::size_t i = 0; i < state.size(); ++i) {
      RC_ASSERT(close(state[i], wanted[i], 1e-8));
    }
  }));
}

}  // namespace
}  // namespace tribodamage::materials
