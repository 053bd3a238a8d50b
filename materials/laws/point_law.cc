#include "materials/laws/point_law.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "materials/base/vector_code.h"
#include "materials/laws/mean_exponential.h"

namespace tribodamage::materials {
namespace {

/// In ln r. A jump by a factor of 2.2 overshoots this much.
constexpr double most_overshoot = 0.1;
/// A peak that stays this far below the greatest ln r, a factor of 100, starts no failure.
constexpr double harmless_depth = 4.6;

/// Whether a parabola through three neighbours among even samples of [from, to] invents a peak, and where.
std::optional<double> false_peak(const std::function<double(double)>& rate, double from, double to) {
  for (const int steps : {64, 8}) {
    std::vector<double> logarithms;
    for (int i = 0; i <= steps; ++i) {
      logarithms.push_back(std::log(rate(std::lerp(from, to, static_cast<double>(i) / steps))));
    }
    const double harmless = std::ranges::max(logarithms) - harmless_depth;
    for (int i = 1; i < steps; ++i) {
      const double slope = (logarithms[i + 1] - logarithms[i - 1]) / 2;
      const double bend = logarithms[i + 1] - 2 * logarithms[i] + logarithms[i - 1];
      const double highest = std::max({logarithms[i - 1], logarithms[i], logarithms[i + 1]});
      if (std::abs(slope) < -bend &&
          logarithms[i] - slope * slope / (2 * bend) > std::max(highest + most_overshoot, harmless)) {
        return std::lerp(from, to, static_cast<double>(i) / steps);
      }
    }
  }
  return std::nullopt;
}

FOR_EACH_PROCESSOR void raise_to(int count, std::array<const double*, 3> samples, double* peaks) {
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    peaks[i] = peak_of(peaks[i], samples, i);
  }
}

}  // namespace

void raise_peaks(const RateLaw::Samples& samples, const RateLaw::Sums& sums) {
  raise_to(samples.count, samples.stress, sums.peak_stress);
  raise_to(samples.count, samples.temperature, sums.peak_temperature);
}

void RateLaw::add(double duration, const Samples& samples, const Sums& sums) const {
  raise_peaks(samples, sums);
  for (int i = 0; i < samples.count; ++i) {
    std::array<double, 3> logarithms{};
    for (int at = 0; at < 3; ++at) {
      logarithms[at] = std::log(rate(std::max(0.0, samples.stress[at][i]), samples.temperature[at][i]));
    }
    const double gained = duration * mean_exponential(logarithms);
    const double stress = std::max(0.0, centroid_stress(samples.stress, i, logarithms[2] - logarithms[0]));
    sums.exposure[i] += gained;
    sums.weighted_sensitivity[i] += gained * log_slope(stress, samples.temperature[1][i], 1, 0);
    sums.ageing[i] += duration * rate(0, samples.temperature[1][i]);
  }
}

void RateLaw::require_smooth(const Span& span) const {
  const auto refuse = [&](double stress, double temperature) {
    throw BadInput(
        key_, fmt::format("the rate jumps, or its logarithm bends too sharply, near {:.4g} MPa and {:.4g} K. "
                          "That is not supported; smooth a threshold, or raise the rate below it",
                          stress / 1e6, temperature));
  };
  if (const auto stress = false_peak([&](double at) { return rate(at, span.hottest); }, 0, span.stress)) {
    refuse(*stress, span.hottest);
  }
  if (const auto temperature =
          false_peak([&](double at) { return rate(span.stress, at); }, span.coldest, span.hottest)) {
    refuse(span.stress, *temperature);
  }
}

double RateLaw::temperature_sensitivity(double stress, double temperature) const {
  return log_slope(stress, temperature, 0, 1) / temperature;
}

bool RateLaw::feels_stress(double stress, double temperature) const {
  return log_slope(stress, temperature, 1, 0) > 5e-3;
}

double RateLaw::log_slope(double stress, double temperature, double in_stress, double in_temperature) const {
  constexpr double step = 1e-6;
  const double next = rate(stress * (1 + (step * in_stress)), temperature * (1 + (step * in_temperature)));
  return std::log(next / rate(stress, temperature)) / step;
}

}  // namespace tribodamage::materials
