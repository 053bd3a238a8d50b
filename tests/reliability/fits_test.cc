#include <cmath>
#include <random>

#include <gtest/gtest.h>

#include "materials/base/failure.h"
#include "materials/calibration/kinetics_fit.h"
#include "materials/calibration/regression.h"
#include "materials/calibration/trend_fit.h"
#include "materials/calibration/wear_fit.h"
#include "tests/reliability/coverage.h"

namespace tribodamage::materials {
namespace {

constexpr double energy = 180e3;
constexpr double volume = 1.5e-4;
constexpr double attempt_time = 1e-13;

class Fits : public testing::Test {
 protected:
  double noise() { return normal_(engine_); }

  /// Lives of Zhurkov's law, under a stress that is constant or a sine from 0.
  std::vector<RuptureTest> rupture_tests(double scatter, double stop, bool is_sine = false) {
    std::vector<RuptureTest> tests;
    for (const double temperature : {380.0, 400.0, 420.0}) {
      for (int level = 0; level < 8; ++level) {
        const double stress = 250e6 + (level * 25e6);
        const double x = volume * stress / (gas_constant * temperature);
        const double gain = is_sine ? std::exp(x / 2) * std::cyl_bessel_i(0, x / 2) : std::exp(x);
        const double life =
            attempt_time * std::exp((energy / (gas_constant * temperature)) + (scatter * noise())) / gain;
        tests.push_back({stress, is_sine ? 0.0 : 1.0, temperature, std::min(life, stop), life > stop});
      }
    }
    return tests;
  }

  std::vector<WearTest> wear_tests(double extra_wear, double scatter, double relative_scatter) {
    std::vector<WearTest> tests;
    for (const double load : {20.0, 50.0}) {
      for (const double distance : {25, 50, 100, 150, 250, 400, 700, 1000, 1500, 2000}) {
        const double worn = load * ((2e-14 * distance) + (extra_wear * (1 - std::exp(-distance / 120))));
        tests.push_back({load, distance, worn + ((scatter + (relative_scatter * worn)) * noise())});
      }
    }
    return tests;
  }

 private:
  std::mt19937_64 engine_{1};
  std::normal_distribution<double> normal_;
};

TEST(Regression, GivesTheTextbookLine) {
  // Slope Sxy / Sxx = 0.8, residual variance 3.6 / 3, and Student's 3.182446 for 3 degrees of freedom.
  const Regression fit = regress({{1, 1}, {1, 2}, {1, 3}, {1, 4}, {1, 5}}, {1, 3, 2, 5, 4});
  EXPECT_NEAR(fit.coefficients[0], 0.6, 1e-12);
  EXPECT_NEAR(fit.estimate(1).upper, 0.8 + (3.182446 * std::sqrt(1.2 / 10)), 1e-6);
  EXPECT_THROW(regress({{1, 2}, {2, 4}, {3, 6}}, {1, 2, 4}), BadInput);
}

TEST(Regression, IsUnchangedByARunOutThatSaysNothing) {
  const Regression plain = regress({{1, 1}, {1, 2}, {1, 3}, {1, 4}}, {1, 3, 2, 5});
  const Regression censored = regress({{1, 1}, {1, 2}, {1, 3}, {1, 4}, {1, 5}}, {1, 3, 2, 5, -100},
                                      {false, false, false, false, true});
  EXPECT_NEAR(censored.estimate(1).lower, plain.estimate(1).lower, 1e-8);
  EXPECT_NEAR(censored.estimate(0).upper, plain.estimate(0).upper, 1e-8);
}

TEST_F(Fits, KineticsAreExactForEveryWaveform) {
  struct Wave {
    TestLoading loading;
    double ratio;
    double (*gain)(double);  ///< the mean of exp(γσ/RT), for γ·max σ / RT = x
  };
  for (const auto& [loading, ratio, gain] : std::initializer_list<Wave>{
           {{TestWaveform::sine}, 0, [](double x) { return std::exp(x / 2) * std::cyl_bessel_i(0, x / 2); }},
           {{TestWaveform::triangle}, -1, [](double x) { return std::expm1(x) / x; }},
           {{TestWaveform::triangle, StressMeasure::max_principal},
            -1,
            [](double x) { return 0.5 + (std::expm1(x) / x / 2); }},
           {{TestWaveform::square}, 0.5, [](double x) { return (std::exp(x) + std::exp(x / 2)) / 2; }}}) {
    auto tests = rupture_tests(0, 1e300);
    for (RuptureTest& test : tests) {
      const double x = volume * test.stress / (gas_constant * test.temperature);
      test.life *= std::exp(x) / gain(x);
      test.ratio = ratio;
    }
    const Kinetics fitted = fit_kinetics(tests, loading, std::nullopt).kinetics;
    EXPECT_NEAR(fitted.activation_energy / energy, 1, 1e-8);
    EXPECT_NEAR(fitted.activation_volume / volume, 1, 1e-8);
    EXPECT_NEAR(fitted.attempt_time / attempt_time, 1, 1e-7);
    EXPECT_EQ(fitted.stress_range, (std::array{250e6, 425e6}));
    EXPECT_EQ(fitted.temperature_range, (std::array{380.0, 420.0}));
  }
}

TEST_F(Fits, KineticsIntervalsCover) {
  Coverage coverage;
  const auto add = [&](const std::string& name, const KineticsFit& fit) {
    coverage.add("U, " + name, fit.activation_energy, energy);
    coverage.add("gamma, " + name, fit.activation_volume, volume);
    if (const auto time = fit.attempt_time) {
      coverage.add("ln tau0, " + name, {std::log(time->value), std::log(time->lower), std::log(time->upper)},
                   std::log(attempt_time));
    }
  };
  for (int trial = 0; trial < trials; ++trial) {
    add("rupture", fit_kinetics(rupture_tests(0.4, 1e300), {}, attempt_time));
    add("free, with run-outs", fit_kinetics(rupture_tests(0.4, 3e4), {}, std::nullopt));
    add("fatigue, with run-outs",
        fit_kinetics(rupture_tests(0.4, 2e5, true), {TestWaveform::sine}, attempt_time));
  }
  coverage.expect_95_percent(0.01);
}

TEST_F(Fits, WearIsExactAndTakesRunningInOnlyWhereItIs) {
  const WearFit curved = fit_wear(wear_tests(1e-11, 0, 0), {});
  EXPECT_NEAR(curved.coefficient.value / 2e-14, 1, 1e-6);
  EXPECT_NEAR(curved.running_in.value().distance.value, 120, 1e-3);
  EXPECT_FALSE(fit_wear(wear_tests(0, 0, 0), {}).running_in);
  EXPECT_TRUE(fit_wear(wear_tests(-2e-12, 1e-12, 0), {}).accelerates);
  int false_alarms = 0;
  for (int trial = 0; trial < 200; ++trial) {
    false_alarms += fit_wear(wear_tests(0, 2e-11, 0), {}).running_in ? 1 : 0;
  }
  EXPECT_LE(false_alarms, 10);
}

TEST_F(Fits, WearIntervalsCover) {
  Coverage coverage;
  const auto add = [&](const std::string& name, const WearFit& fit) {
    coverage.add("wear coefficient, " + name, fit.coefficient, 2e-14);
    coverage.add("extra wear, " + name, fit.running_in.value().extra_wear, 1e-11);
    coverage.add("running-in distance, " + name, fit.running_in.value().distance, 120);
  };
  for (int trial = 0; trial < trials; ++trial) {
    coverage.add("wear coefficient, steady", fit_wear(wear_tests(0, 5e-11, 0), {}).coefficient, 2e-14);
    add("constant scatter", fit_wear(wear_tests(1e-11, 2e-11, 0), {}));
    add("relative scatter", fit_wear(wear_tests(1e-11, 0, 0.05), {.relative_scatter = true}));
  }
  coverage.expect_95_percent(0.03);
}

TEST_F(Fits, WearIntervalsCoverWithAFreeZero) {
  Coverage coverage;
  for (int trial = 0; trial < trials; ++trial) {
    std::vector<WearTest> tests = wear_tests(1e-11, 1e-11, 0);
    tests.push_back({.force = 20, .distance = 0, .volume = 1e-11 * noise()});
    for (WearTest& test : tests) {
      test.volume += 3e-9;
    }
    const WearFit fit = fit_wear(tests, {.free_zero = true});
    coverage.add("wear coefficient, gauge", fit.coefficient, 2e-14);
    coverage.add("extra wear, gauge", fit.running_in.value().extra_wear, 1e-11);
    coverage.add("running-in distance, gauge", fit.running_in.value().distance, 120);
  }
  coverage.expect_95_percent(0.03);
}

TEST_F(Fits, TrendIntervalsCover) {
  Coverage coverage;
  for (int trial = 0; trial < trials; ++trial) {
    std::vector<double> times;
    std::vector<double> parabola;
    std::vector<double> power;
    for (int i = 0; i <= 15; ++i) {
      times.push_back(100.0 * i);
      parabola.push_back(5 + (0.01 * times[i]) + (1e-5 * times[i] * times[i]) + (0.5 * noise()));
      power.push_back(5 + (1e-3 * std::pow(times[i], 1.5)) + (0.5 * noise()));
    }
    const Trend polynomial(times, parabola, TrendLaw::polynomial, 2);
    coverage.add("polynomial, a1", polynomial.coefficients()[1], 0.01);
    coverage.add("polynomial, a2", polynomial.coefficients()[2], 1e-5);
    coverage.add("polynomial, time to the limit", polynomial.time_to(65).value(), 2000);
    const Trend law(times, power, TrendLaw::power, 0);
    coverage.add("power, a0", law.coefficients()[0], 5);
    coverage.add("power, a1", law.coefficients()[1], 1e-3);
    coverage.add("power, b", law.exponent().value(), 1.5);
    coverage.add("power, time to the limit", law.time_to(130).value(), 2500);
  }
  coverage.expect_95_percent(0.03);
}

TEST(Trend, MeetsALimitFromAboveAndMayNeverMeetIt) {
  const Trend falling({0, 1, 2, 3}, {10, 8, 6, 4}, TrendLaw::polynomial, 1);
  EXPECT_NEAR(falling.time_to(1).value().value, 4.5, 1e-9);
  EXPECT_FALSE(falling.time_to(11));
  const Trend vague({0, 1, 2, 3}, {1, 3, 1, 3}, TrendLaw::polynomial, 1);
  EXPECT_TRUE(std::isinf(vague.time_to(10).value().upper));
}

}  // namespace
}  // namespace tribodamage::materials
