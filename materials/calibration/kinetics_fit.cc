#include "materials/calibration/kinetics_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <set>

#include <boost/math/quadrature/gauss.hpp>
#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/calibration/regression.h"

namespace tribodamage::materials {
namespace {

/// Closer than this, temperatures differ by no more than a furnace drifts.
constexpr double least_temperature_span = 1;  // K

/// The stress measure through one cycle, as a rule of quadrature.
class Cycle {
 public:
  Cycle(const RuptureTest& test, const TestLoading& loading) : measure_(loading.measure) {
    const double most = test.stress;
    const double least = loading.waveform == TestWaveform::constant ? most : most * test.ratio;
    peak_ = std::max(measured(most), measured(least));
    if (loading.waveform == TestWaveform::constant || loading.waveform == TestWaveform::square) {
      points_ = {{measured(most), 0.5}, {measured(least), 0.5}};
      return;
    }
    // Over the rising half, from phase 0 to 1. The measure has a kink where the stress changes sign.
    const bool is_sine = loading.waveform == TestWaveform::sine;
    const auto stress_at = [&](double phase) {
      return std::lerp(least, most, is_sine ? (1 - std::cos(std::numbers::pi * phase)) / 2 : phase);
    };
    const double share = least < 0 ? least / (least - most) : 0.5;
    const double kink = is_sine ? std::acos(1 - (2 * share)) / std::numbers::pi : share;
    using Rule = boost::math::quadrature::gauss<double, 20>;
    constexpr int panels = 4;
    for (const auto& [start, length] : {std::array{0.0, kink / panels}, {kink, (1 - kink) / panels}}) {
      for (int panel = 0; panel < panels; ++panel) {
        for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
          for (const double side : {-0.5, 0.5}) {
            const double phase = start + (length * (panel + 0.5 + (side * Rule::abscissa()[i])));
            points_.push_back({measured(stress_at(phase)), Rule::weights()[i] * length / 2});
          }
        }
      }
    }
  }

  [[nodiscard]] double peak() const { return peak_; }

  /// ln⟨exp(bσ)⟩, and its derivative by b, which is the stress that the rate weights.
  [[nodiscard]] std::array<double, 2> log_mean(double b) const {
    double sum = 0;
    double moment = 0;
    for (const auto& [stress, weight] : points_) {
      const double term = weight * std::exp(b * (stress - peak_));
      sum += term;
      moment += term * stress;
    }
    return {(b * peak_) + std::log(sum), moment / sum};
  }

 private:
  [[nodiscard]] double measured(double stress) const {
    return measure_ == StressMeasure::max_principal ? std::max(stress, 0.0) : std::abs(stress);
  }

  StressMeasure measure_;
  double peak_ = 0;
  std::vector<std::array<double, 2>> points_;  ///< stress and weight
};

/// Gauss and Newton's method in γ, in which alone the law is not linear. The coefficients are U, γ and ln τ₀.
Regression regress_lives(const std::vector<RuptureTest>& tests, const std::vector<Cycle>& cycles,
                         std::optional<double> attempt_time) {
  std::optional<double> volume;
  for (int iteration = 0; iteration < 200; ++iteration) {
    Rows design;
    std::vector<double> measured;
    std::vector<bool> censored;
    for (std::size_t i = 0; i < tests.size(); ++i) {
      const double thermal = gas_constant * tests[i].temperature;
      const double b = volume.value_or(0) / thermal;
      const auto [log_mean, stress] = volume ? cycles[i].log_mean(b) : std::array{0.0, cycles[i].peak()};
      design.push_back({1 / thermal, -stress / thermal, 1});
      design.back().resize(attempt_time ? 2 : 3);
      measured.push_back(std::log(tests[i].life / attempt_time.value_or(1)) + log_mean - (b * stress));
      censored.push_back(tests[i].run_out);
    }
    Regression fit = regress(design, measured, censored);
    const double next = fit.coefficients[1];
    if (!(next > 0)) {
      throw BadInput("",
                     "in these tests life does not fall as the stress rises, so Zhurkov's law does not "
                     "fit them; check the order of the columns");
    }
    if (volume && std::abs(next - *volume) < 1e-8 * next) {
      return fit;
    }
    volume = next;
  }
  throw NoConvergence("the activation volume does not settle; test over a wider range of stress");
}

std::optional<Estimate> preferred_to(double attempt_time, const std::vector<RuptureTest>& tests,
                                     const std::vector<Cycle>& cycles) {
  try {
    const Regression free = regress_lives(tests, cycles, std::nullopt);
    const Estimate found = free.estimate(2);
    // The margin is for tests that meet the law to rounding.
    const bool holds =
        found.lower - 1e-3 <= std::log(attempt_time) && std::log(attempt_time) <= found.upper + 1e-3;
    return holds ? std::nullopt : std::optional(exp_of(found));
  } catch (const BadInput&) {
    return std::nullopt;  // the tests do not determine τ₀
  } catch (const NoConvergence&) {
    return std::nullopt;
  }
}

}  // namespace

KineticsFit fit_kinetics(const std::vector<RuptureTest>& tests, const TestLoading& loading,
                         std::optional<double> attempt_time) {
  std::vector<Cycle> cycles;
  std::multiset<double> stresses;
  std::set<double> temperatures;
  for (const RuptureTest& test : tests) {
    cycles.emplace_back(test, loading);
    if (!test.run_out) {
      stresses.insert(cycles.back().peak());
      temperatures.insert(test.temperature);
    }
  }
  require_points(stresses.size(), attempt_time ? 3 : 4, "failures",
                 attempt_time ? "a fit of U and γ" : "a fit of U, γ and τ₀");
  const std::array stress_range{*stresses.begin(), *stresses.rbegin()};
  const std::array temperature_range{*temperatures.begin(), *temperatures.rbegin()};
  const bool one_temperature = temperature_range[1] - temperature_range[0] < least_temperature_span;
  if (stress_range[0] == stress_range[1]) {
    throw BadInput("", "failures at one stress cannot separate U from γ; add tests at another stress");
  }
  if (one_temperature && !attempt_time) {
    throw BadInput("",
                   "failures at one temperature cannot separate U from τ₀; add tests at another "
                   R"(temperature, or fix τ₀, as with --attempt-time "1e-13 s")");
  }

  const Regression regression = regress_lives(tests, cycles, attempt_time);
  KineticsFit fit{.activation_energy = regression.estimate(0),
                  .activation_volume = regression.estimate(1),
                  .log_deviation = regression.deviation,
                  .one_temperature = one_temperature};
  if (!attempt_time) {
    fit.attempt_time = exp_of(regression.estimate(2));
  } else if (!one_temperature && stresses.size() > 3) {
    fit.preferred_attempt_time = preferred_to(*attempt_time, tests, cycles);
  }
  fit.kinetics = {.activation_energy = fit.activation_energy.value,
                  .activation_volume = fit.activation_volume.value,
                  .attempt_time = attempt_time ? *attempt_time : fit.attempt_time->value,
                  .stress_range = stress_range,
                  .temperature_range = temperature_range};
  if (!(fit.kinetics.athermal_stress() > stress_range[1]) || !std::isnormal(fit.kinetics.attempt_time)) {
    throw BadInput("",
                   fmt::format("the best fit, U = {:.4g} J/mol with τ₀ = {:.3g} s, leaves no barrier U − γσ "
                               "at the highest stress, or no usable τ₀; fix τ₀ well below the shortest life",
                               fit.kinetics.activation_energy, fit.kinetics.attempt_time));
  }
  for (std::size_t i = 0; i < tests.size(); ++i) {
    fit.fitted_lives.push_back(tests[i].life * std::exp(-regression.residuals[i]));
  }
  return fit;
}

}  // namespace tribodamage::materials
