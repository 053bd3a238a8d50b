#include "materials/calibration/life_fit.h"

#include <algorithm>
#include <cmath>
#include <random>

#include <gtest/gtest.h>

#include "materials/calibration/goodness_of_fit.h"
#include "tests/reliability/coverage.h"

namespace tribodamage::materials {
namespace {

template <typename Distribution>
std::vector<LifeTest> sample(Distribution law, std::mt19937_64& engine, int count, double stop) {
  std::vector<LifeTest> tests(count);
  for (LifeTest& test : tests) {
    const double life = law(engine);
    test = {.life = std::min(life, stop), .run_out = life > stop};
  }
  return tests;
}

TEST(LifeFit, IntervalsCoverWithRunOuts) {
  std::mt19937_64 engine(1);
  Coverage coverage;
  const auto add = [&](auto law, LifeFamily family, double first, double second) {
    const LifeFit fit = fit_life(sample(law, engine, 40, 1250), family);  // a fifth run out
    coverage.add(std::string(name_of(family)) + ", location", fit.parameters[0], first);
    coverage.add(std::string(name_of(family)) + ", shape or deviation", fit.parameters[1], second);
  };
  for (int trial = 0; trial < trials; ++trial) {
    add(std::gamma_distribution(9.0, 110.0), LifeFamily::gamma, 990, 9);
    add(std::weibull_distribution(3.0, 1070.0), LifeFamily::weibull, 1070, 3);
    add(std::lognormal_distribution(std::log(900), 0.4), LifeFamily::lognormal, 900, 0.4);
    add(std::normal_distribution(1100.0, 180.0), LifeFamily::normal, 1100, 180);
  }
  coverage.expect_95_percent(0.15);  // a gamma shape from n failures is high by about 3 / n
}

TEST(LifeFit, GivesStudentsIntervalForANormalMean) {
  const LifeFit fit = fit_life({{11}, {13}, {12}, {15}, {14}}, LifeFamily::normal);
  EXPECT_NEAR(fit.parameters[0].upper, 13 + (2.776445 * std::sqrt(2.5 / 5)), 1e-5);
  EXPECT_NEAR(fit.parameters[1].value, std::sqrt(2), 1e-6);
}

TEST(LifeFit, ReportsTheLikelihoodOfItsOwnLawAndNoNearbyLawBeatsIt) {
  std::mt19937_64 engine(2);
  const auto tests = sample(std::weibull_distribution(1.3, 2e7), engine, 25, 2.5e7);
  const auto log_likelihood = [&](const Life& life) {
    double sum = 0;
    for (const auto& [x, run_out] : tests) {
      sum += std::log(run_out ? life.surviving(x) : life.density(x));
    }
    return sum;
  };
  for (const auto family :
       {LifeFamily::gamma, LifeFamily::weibull, LifeFamily::lognormal, LifeFamily::normal}) {
    const LifeFit fit = fit_life(tests, family);
    EXPECT_NEAR(fit.log_likelihood, log_likelihood(fit.life), 1e-9);
    for (const double change : {0.999, 1.001}) {
      EXPECT_LT(log_likelihood(life_with_moments(family, fit.life.mean * change, fit.life.deviation)),
                fit.log_likelihood);
      EXPECT_LT(log_likelihood(life_with_moments(family, fit.life.mean, fit.life.deviation * change)),
                fit.log_likelihood);
    }
  }
}

TEST(GoodnessOfFit, KaplanMeierPassesARunOutsShareOn) {
  const auto steps = kaplan_meier({{3}, {1}, {2, true}, {3}, {5}});
  ASSERT_EQ(steps.size(), 3);
  EXPECT_NEAR(steps[0].after, 0.2, 1e-15);
  EXPECT_NEAR(steps[1].after, 1 - (0.8 / 3), 1e-15);
  EXPECT_NEAR(steps[2].after, 1, 1e-15);
}

TEST(GoodnessOfFit, IsTheSameWhetherRunOutsTieWithTheLastFailuresOrFollowThem) {
  const auto p_value = [](double stop) {
    std::vector<LifeTest> tests(60, {.life = stop, .run_out = true});
    for (const double life : {2, 5, 5, 5, 5, 5, 5, 5, 9, 9, 9, 9, 16, 16, 16, 16, 16, 16, 16, 16}) {
      tests.push_back({.life = life});
    }
    return goodness_of_fit(tests, likeliest_life(tests, LifeFamily::gamma)).p_value.value();
  };
  EXPECT_LT(p_value(16.0001), 0.05);
  EXPECT_NEAR(p_value(16), p_value(16.0001), 0.006);  // one sample in 200
}

TEST(GoodnessOfFit, RejectsAWrongLawAndSeldomTheRightOne) {
  std::mt19937_64 engine(3);
  const auto p_value = [](const std::vector<LifeTest>& tests, LifeFamily family) {
    return goodness_of_fit(tests, likeliest_life(tests, family), 39).p_value.value();
  };
  EXPECT_LT(p_value(sample(std::lognormal_distribution(0.0, 1.0), engine, 150, 4), LifeFamily::normal), 0.05);
  int rejected = 0;
  for (int trial = 0; trial < 300; ++trial) {
    rejected +=
        p_value(sample(std::weibull_distribution(2.0, 1.0), engine, 20, 1.2), LifeFamily::weibull) <= 0.1 ? 1
                                                                                                          : 0;
  }
  EXPECT_NEAR(rejected, 30, 16);  // three deviations
}

TEST(Life, HasTheMomentsThatItWasGiven) {
  for (const auto family : {LifeFamily::gamma, LifeFamily::weibull, LifeFamily::lognormal}) {
    for (const double deviation : {0.007, 2.0, 700.0}) {
      const Life life = life_with_moments(family, 7, deviation);
      EXPECT_NEAR(life.mean, 7, 1e-9);
      EXPECT_NEAR(life.deviation / deviation, 1, 1e-7);
    }
  }
}

TEST(Life, FromATableFollowsItsRowsWithoutOvershoot) {
  const Life uniform = tabulated_life({0, 2, 8}, {0, 0, 1}, Interpolation::linear);
  EXPECT_NEAR(uniform.mean, 5, 1e-12);
  EXPECT_NEAR(uniform.deviation, std::sqrt(3), 1e-12);
  EXPECT_NEAR(uniform.quantile(0.25), 3.5, 1e-9);
  const Life step =
      tabulated_life({0, 10, 10.1, 50, 51}, {0, 0.01, 0.98, 0.98, 1}, Interpolation::monotone_cubic);
  EXPECT_NEAR(step.failed(10.1), 0.98, 1e-12);
  for (int i = 1; i < 5200; ++i) {
    EXPECT_GE(step.failed(0.01 * i), step.failed(0.01 * (i - 1)) - 1e-15);
  }
}

}  // namespace
}  // namespace tribodamage::materials
