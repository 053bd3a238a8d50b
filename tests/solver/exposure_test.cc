#include <cmath>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "solver/damage/life/life_distribution.h"
#include "solver/material_points/exposure_sum.h"
#include "tests/solver/exposure_samples.h"

namespace tribodamage::solver {
namespace {

using materials::ChainKind;
using materials::DamageChain;
using materials::mean_exponential;

RC_GTEST_PROP(MeanExponential, MeetsItsErrorBound, ()) {
  const double slope = *rc::gen::inRange(-6000, 6000) / 100.0;
  const double bend = *rc::gen::inRange(-800, 3000) / 100.0;
  const auto exponent = [&](double s) { return -40 + slope * s + bend * s * s; };
  constexpr int samples = 100000;
  double exact = 0;
  for (int i = 0; i < samples; ++i) {
    exact += std::exp(exponent((i + 0.5) / samples - 0.5)) / samples;
  }
  RC_ASSERT(std::abs(mean_exponential({exponent(-0.5), exponent(0), exponent(0.5)}) / exact - 1) < 1e-5);
}

RC_GTEST_PROP(ExposureSums, AgreeWithAScalarLoop, (unsigned seed)) {
  const int points = *rc::gen::inRange(1, 400);
  const testing::ExposureSamples samples(points, *rc::gen::element(0.0, 0.02, 0.5), seed);
  ExposureSums sums = samples.empty_sums();
  Vector exposure = Vector::Zero(points);
  Vector ageing = exposure;
  for (const double duration : {0.3, 0.01}) {
    samples.add_to(sums, duration);
    samples.add_one_by_one(exposure, ageing, duration);
  }
  const CycleExposure total = sums.total();
  RC_ASSERT((total.exposure.array() / exposure.array() - 1).abs().maxCoeff() < 1e-12);
  RC_ASSERT(std::abs(total.ageing / ageing.maxCoeff() - 1) < 1e-12);
}

TEST(MeanExponential, InventsNoPeakAtAJump) {
  EXPECT_LT(mean_exponential({-100, 0, 0}), 1);
}

/// One node, whose rate per cycle rises exponentially up to cycle 40 and then stays.
constexpr int rising_cycles = 40;
double rate_at(double cycle) {
  return 0.004 * std::exp(0.05 * std::min<double>(cycle, rising_cycles));
}

ExposureHistory rising_history() {
  ExposureHistory history;
  for (int cycle = 0; cycle <= rising_cycles; cycle += 4) {
    CycleExposure per_cycle;
    per_cycle.exposure = per_cycle.sensitivity = Vector::Constant(1, rate_at(cycle));
    history.add(cycle, per_cycle);
  }
  return history;
}

double exposure_at(double cycle) {
  return (rate_at(cycle) - rate_at(0)) / 0.05 + rate_at(cycle) * std::max(0.0, cycle - rising_cycles);
}

TEST(ExposureHistory, IntegratesAnExponentialRateExactly) {
  for (const double cycle : {0.0, 1.0, 17.3, 40.0, 1000.0}) {
    EXPECT_NEAR(rising_history().at(cycle)[0], exposure_at(cycle), 1e-12);
  }
}

/// Multiplies out the paper's bidiagonal matrix, `parts` times a cycle. Many parts make it the Poisson flow.
void expect_life_of_matrix_product(ChainKind kind, int parts, double quantile_margin) {
  const std::vector<double> initial{0.6, 0.3, 0.1, 0, 0, 0};
  Vector state = Vector::Map(initial.data(), 6);
  double mean = 0;
  double b10 = 0;
  for (int step = 0; step < 400 * parts; ++step) {
    const double w = 5 * (exposure_at((step + 1.0) / parts) - exposure_at(1.0 * step / parts));
    Eigen::Matrix<double, 6, 6> transition = Eigen::Matrix<double, 6, 6>::Identity();
    transition.diagonal().head<5>().array() -= w;
    transition.diagonal<-1>().setConstant(w);
    mean += (1 - state[5]) / parts;
    b10 += state[5] < 0.1 ? 1.0 / parts : 0;
    state = transition * state;
  }
  const DamageChain chain(kind, initial);
  const LifeDistribution life(chain, rising_history(), [](const Vector& exposure) { return exposure[0]; });
  EXPECT_NEAR(life.mean(), mean, 1e-4 * mean);
  EXPECT_NEAR(life.quantile(0.1), b10, quantile_margin);
}

TEST(LifeDistribution, BernoulliIsTheMatrixProduct) {
  expect_life_of_matrix_product(ChainKind::bernoulli, 1, 0);
}

TEST(LifeDistribution, PoissonIsItsLimit) {
  expect_life_of_matrix_product(ChainKind::poisson, 2000, 0.01);
}

TEST(LifeDistribution, IsZhurkovsAtASteadyRateHoweverLongTheRun) {
  const DamageChain chain(ChainKind::poisson, {1, 0});
  for (const double rate : {1e-200, 1e-9, 1.0, 1e13}) {
    CycleExposure per_cycle;
    per_cycle.exposure = per_cycle.sensitivity = Vector::Constant(1, rate);
    ExposureHistory history;
    history.add(0, per_cycle);
    history.add(1e9, per_cycle);
    const LifeDistribution life(chain, history, [](const Vector& exposure) { return exposure[0]; });
    EXPECT_NEAR(life.mean() * rate, 1, 1e-7);
    EXPECT_NEAR(life.quantile(0.5) * rate, std::log(2), 1e-7);
  }
}

}  // namespace
}  // namespace tribodamage::solver
