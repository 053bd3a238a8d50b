// What a [sweep] means, and the statistics of its lives.

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "cases/input/case/sweep.h"
#include "materials/calibration/sampling.h"
#include "postproc/sweep/life_curve.h"
#include "tests/cases/case_folder.h"

namespace tribodamage::cases {
namespace {

using postproc::LifeCurve;
using postproc::LifeMixture;
using testing::ElementsAre;
using testing::HasSubstr;

class SweepInput : public testing::Test, public CaseFolder {
 protected:
  [[nodiscard]] Sweep sweep(const std::string& text) const { return *read(sliding_pair + text).sweep; }

  [[nodiscard]] std::vector<double> samples(const std::string& key, const std::string& law) const {
    return numbers(
        sweep(fmt::format("[sweep]\nsamples = 2000\nuncertain = [{{ key = '{}', {} }}]", key, law)));
  }

  static std::vector<double> numbers(const Sweep& sweep, std::size_t variable = 0) {
    std::vector<double> values;
    for (const auto& value : sweep.design.variables.at(variable).values) {
      values.push_back(value.number);
    }
    return values;
  }
};

double mean_of(const std::vector<double>& values) {
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

double covariance(const std::vector<double>& x, const std::vector<double>& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0) / static_cast<double>(x.size()) -
         mean_of(x) * mean_of(y);
}

TEST_F(SweepInput, EveryPointIsTheCaseWithItsValuesSet) {
  write("load.csv", "t [s], load [kN]\n0, 1\n9, 2\n");
  const std::string text = sliding_pair + R"toml(
[[sweep.grid]]
key = "bodies.slider.radius"
from = "4 mm"
to = "1.6 cm"
count = 3
spacing = "logarithmic"
[[sweep.list]]
keys = ["contact.normal_load", "heat.convection"]
rows = [["2 kN", "5 W/(m^2 K)"], [{ table = "load.csv" }, "9 W/(m^2 K)"]]
)toml";
  const Sweep all = *read(text).sweep;
  ASSERT_EQ(all.design.points(), 6);
  EXPECT_THAT(numbers(all), ElementsAre(0.004, 0.008, 0.016));
  const Case by_hand = read(sliding_pair, {"bodies.slider.radius=8 mm", "contact.normal_load.table=load.csv",
                                           "heat.convection=9 W/(m^2 K)"});
  EXPECT_EQ(fingerprint(all.read_point(3).problem), fingerprint(by_hand.problem));
  EXPECT_EQ(fingerprint(read(text, {"sweep.point=3"}).problem), fingerprint(by_hand.problem));

  const Case as_it_stands = read(text);
  EXPECT_EQ(as_it_stands.resolved, read(sliding_pair).resolved);
  EXPECT_THAT(as_it_stands.warnings.back().message, HasSubstr("takes the case as it stands"));

  const CaseFolder elsewhere;
  const Sweep saved = *elsewhere.read(all.text()).sweep;
  EXPECT_EQ(saved.identity(), all.identity());
  EXPECT_EQ(fingerprint(saved.read_point(3).problem), fingerprint(by_hand.problem));
}

TEST_F(SweepInput, AHypercubeHasOneSampleInEachStratumAndFollowsItsSeed) {
  const auto drawn = [&](int seed, const std::string& before) {
    const Sweep all = sweep(fmt::format(
        "[sweep]\nsamples = 50\nseed = {}\nuncertain = [{}"
        "{{ key = 'contact.normal_load', distribution = 'uniform', min = '1 kN', max = '6000 N' }}]",
        seed, before));
    return numbers(all, all.variables.size() - 1);
  };
  std::vector<double> loads = drawn(1, "");
  EXPECT_EQ(loads, drawn(1, "{ key = 'contact.friction', distribution = 'normal', deviation = 0.01 }, "));
  EXPECT_NE(loads, drawn(2, ""));
  EXPECT_FALSE(std::ranges::is_sorted(loads));
  std::ranges::sort(loads);
  for (int stratum = 0; stratum < 50; ++stratum) {
    EXPECT_EQ(std::floor((loads.at(stratum) - 1000) / 100), stratum);
  }
}

TEST_F(SweepInput, SamplesHaveTheMomentsOfTheirDistributions) {
  const double pi = std::acos(-1.0);
  const double decade = std::log(10.0);
  for (const auto& [law, mean, variance] :
       {std::tuple{"distribution = 'normal', deviation = '0.1 kN'", 1500.0, 1e4},
        {"distribution = 'lognormal', mean = '2 kN', deviation = '600 N'", 2000, 36e4},
        {"distribution = 'weibull', mean = '2 kN', deviation = '600 N'", 2000, 36e4},
        {"distribution = 'gamma', mean = '2 kN', deviation = '600 N'", 2000, 36e4},
        {"distribution = 'normal', deviation = '1 kN', min = '1.5 kN'", 1500 + 1000 * std::sqrt(2 / pi),
         1e6 * (1 - 2 / pi)},
        {"distribution = 'loguniform', min = '1 N', max = '10 N'", 9 / decade,
         49.5 / decade - 81 / (decade * decade)},
        {"distribution = 'triangular', min = '0 N', mode = '3 N', max = '12 N'", 5, 6.5}}) {
    const std::vector<double> loads = samples("contact.normal_load", law);
    EXPECT_NEAR(mean_of(loads) / mean, 1, 1e-3) << law;
    EXPECT_NEAR(covariance(loads, loads) / variance, 1, 0.02) << law;
  }
  const auto kelvins =
      samples("model.ambient_temperature", "distribution = 'normal', mean = '20 degC', deviation = '9 degF'");
  EXPECT_NEAR(mean_of(kelvins), 293.15, 0.01);
  EXPECT_NEAR(covariance(kelvins, kelvins), 25, 0.25);
}

TEST_F(SweepInput, KeysAreIndependentUnlessCorrelated) {
  const Sweep all = sweep(R"([sweep]
samples = 4000
uncertain = [
  { key = "contact.friction", distribution = "normal", deviation = 0.01 },
  { key = "materials.steel.poissons_ratio", distribution = "normal", deviation = 0.01 },
  { key = "contact.normal_load", distribution = "normal", deviation = "100 N", correlated_with = "contact.friction", correlation = -0.9 }]
)");
  EXPECT_NEAR(covariance(numbers(all, 0), numbers(all, 1)) / 1e-4, 0, 0.05);
  EXPECT_NEAR(covariance(numbers(all, 0), numbers(all, 2)), -0.9, 0.03);
  EXPECT_NEAR(covariance(numbers(all, 2), numbers(all, 2)), 1e4, 500);
}

TEST_F(SweepInput, RefusesWithTheLineTheKeyAndTheRemedy) {
  const std::string grid = "grid = [{ key = 'contact.friction', values = [0.1, 0.2] }]";
  const auto load = [](const char* rest) {
    return fmt::format("grid = [{{ key = 'contact.normal_load', {} }}]", rest);
  };
  const auto key = [](const char* path) {
    return fmt::format("grid = [{{ key = '{}', values = [1] }}]", path);
  };
  const auto law = [](const char* rest) {
    return fmt::format("samples = 99, uncertain = [{{ key = 'contact.friction', distribution = {} }}]", rest);
  };
  const std::vector<std::pair<std::string, std::string>> slips{
      {"", "it varies nothing"},
      {key("contact.frction"), "there is no key contact.frction; did you mean friction?"},
      {key("materials.stel.density"), "there is no [materials.stel]; did you mean steel?"},
      {key("probes[0].name"), "the case has no probes"},
      {key("contact.friction.formula"), "vary it as a whole"},
      {key("sweep.seed"), "cannot be varied"},
      {key("contact..x"), "must be the path of a key"},
      {key("contact.friction=1"), "must be the path of a key"},
      {load("values = ['1 kN', 2]"), "2 for contact.normal_load: it has no unit"},
      {load("values = ['1 kg']"), "wrong dimension"},
      {load("values = ['-1 N']"), "must be above 0 N"},
      {load("values = ['1 kN', '1000 N']"), "1000 N comes twice"},
      {load("values = []"), "not empty"},
      {load("values = ['1 kN'], count = 3"), "either values, or from"},
      {load("from = '1 kN', count = 3"), "to: missing"},
      {load("from = '1 kN', to = '1 kN', count = 3"), "widen the range"},
      {"grid = [{ key = 'contact.friction', from = 0, to = 1, count = 3, spacing = 'logarithmic' }]",
       "above zero"},
      {"grid = [{ key = 'motion.kind', from = 1, to = 2, count = 2 }]", "motion.kind is no number"},
      {grid + ", list = [{ keys = ['contact'], rows = [[{}]] }]", "varies contact.friction already"},
      {"list = [{ keys = ['contact.friction', 'run.cycles'], rows = [[0.1]] }]", "must be a list of 2"},
      {grid + ", samples = 5", "nothing to sample"},
      {grid + ", point = 2", "numbered from 0 to 1"},
      {grid + ", map = ['contact.friction', 'motion.speed']", "needs two keys"},
      {grid + ", lives = ['hot_spot', 'part']", "keep one"},
      {load("from = '1 N', to = '2 N', count = 200") + ", " + law("'normal', deviation = 0.01"),
       "19800 points"},
      {law("'normal', deviation = 0.1"), "cut it off with min and max"},
      {law("'normal', deviation = 0"), "above 0"},
      {law("'normal', deviation = 0.001, min = 1"), "next to none"},
      {law("'uniform', min = 0.2, max = 0.1"), "above min"},
      {law("'uniform', min = 0.1, max = 0.2, mean = 0.15"), "given by min and max"},
      {law("'lognormal', mean = 0, deviation = 0.1"), "mean above zero"},
      {law("'gauss'"), "no such choice"},
      {law("'normal', deviation = 0.01, correlated_with = 'motion.speed', correlation = 0.5"),
       "above this one"}};
  for (const auto& [slip, words] : slips) {
    EXPECT_THAT(faults(fmt::format("sweep = {{ {} }}\n{}", slip, sliding_pair)),
                ElementsAre(AllOf(testing::StartsWith("case.toml:1: sweep"), HasSubstr(words))))
        << slip;
  }
  EXPECT_THAT(faults("sweep = 1\n" + sliding_pair), ElementsAre(HasSubstr("headed [sweep]")));
}

/// As a run tabulates it.
LifeCurve exponential_life(double mean) {
  LifeCurve curve;
  for (int row = -100; row <= 100; ++row) {
    curve.probabilities.push_back(1 / (1 + std::pow(1e-6, row / 100.0)));
    curve.cycles.push_back(-mean * std::log1p(-curve.probabilities.back()));
  }
  return curve;
}

LifeMixture mixture_of(const std::vector<LifeCurve>& curves) {
  std::vector<const LifeCurve*> samples(curves.size());
  std::ranges::transform(curves, samples.begin(), [](const LifeCurve& curve) { return &curve; });
  return LifeMixture(samples);
}

TEST(LifeMixture, OfExponentialLivesWithAGammaRateIsLomaxs) {
  // A rate of shape 4 and mean 1e-3 gives the survival (1 + n / 4000)^−4.
  const materials::Uncertainty rate{materials::Uncertainty::Family::gamma, 1e-3, 0.5e-3};
  std::vector<LifeCurve> curves;
  for (const double drawn : rate.quantiles(materials::latin_column(1000, 0, "rate"))) {
    curves.push_back(exponential_life(1 / drawn));
  }
  const LifeMixture life = mixture_of(curves);
  for (const double probability : {0.01, 0.1, 0.5, 0.9}) {
    const double exact = 4000 * (std::pow(1 - probability, -0.25) - 1);
    EXPECT_NEAR(life.quantile(probability).value / exact, 1, 2e-3);
  }
  EXPECT_NEAR(life.mean() / (4000.0 / 3), 1, 0.01);
}

TEST(LifeMixture, HasAnIntervalThatHoldsTheTruthForFewSamples) {
  const materials::Uncertainty rate{materials::Uncertainty::Family::gamma, 1e-3, 0.5e-3};
  const double exact = 4000 * (std::pow(0.9, -0.25) - 1);
  int held = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    std::vector<LifeCurve> curves;
    for (const double drawn : rate.quantiles(materials::latin_column(10, seed, "rate"))) {
      curves.push_back(exponential_life(1 / drawn));
    }
    const auto [value, lower, upper] = mixture_of(curves).quantile(0.1);
    held += lower < exact && exact < upper && upper < 5 * lower ? 1 : 0;
  }
  EXPECT_GE(held, 95);
}

TEST(LifeMixture, KeepsEndlessAndUnknownLivesInTheCount) {
  std::vector curves(4, exponential_life(100));
  curves.back() = {};
  const LifeMixture with_endless = mixture_of(curves);
  EXPECT_NEAR(with_endless.quantile(0.5).value, 100 * std::log(3.0), 0.05);
  EXPECT_TRUE(std::isinf(with_endless.quantile(0.8).value));
  EXPECT_TRUE(std::isinf(with_endless.mean()));
  EXPECT_EQ(with_endless.endless_share(), 0.25);

  curves.back().known_until = 0;
  const LifeMixture with_unknown = mixture_of(curves);
  const auto [value, lower, upper] = with_unknown.quantile(0.5);
  EXPECT_TRUE(std::isnan(value));
  EXPECT_LE(lower, 100 * std::log(1.5));
  EXPECT_GE(upper, 100 * std::log(3.0));
  EXPECT_TRUE(std::isnan(with_unknown.mean()));
  EXPECT_EQ(with_unknown.endless_share(), 0);
}

TEST(FirstFailure, AddsRatesAndStopsAtACertainEnd) {
  const LifeCurve either = postproc::first_failure({exponential_life(300), exponential_life(150)});
  EXPECT_NEAR(either.at(50), -std::expm1(-0.5), 1e-4);
  EXPECT_NEAR(either.mean(), 100, 0.02);
  const LifeCurve cut = postproc::first_failure({exponential_life(100), {{70}, {1}}});
  EXPECT_NEAR(cut.at(69.99), -std::expm1(-0.6999), 1e-4);
  EXPECT_EQ(cut.at(70), 1);
  EXPECT_NEAR(cut.mean(), -100 * std::expm1(-0.7), 0.01);
}

}  // namespace
}  // namespace tribodamage::cases
