#include "solver/material_points/own_rate.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <optional>

#include <fmt/format.h>

#include "materials/base/failure.h"

namespace tribodamage::solver {
namespace {

/// In ln r. A jump by a factor of 2.2 overshoots this much.
constexpr double most_overshoot = 0.1;
/// A peak that stays this far below the greatest ln r, a factor of 100, starts no failure.
constexpr double harmless_depth = 4.6;

struct Span {
  double stress = 0;
  double coldest = std::numeric_limits<double>::infinity();
  double hottest = 0;
};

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

void check(const materials::Kinetics& law, const Span& span) {
  const auto refuse = [&](double stress, double temperature) {
    throw BadInput(
        law.own_key,
        fmt::format("the rate jumps, or its logarithm bends too sharply, near {:.4g} MPa and {:.4g} K. "
                    "That is not supported; smooth a threshold, or raise the rate below it",
                    stress / 1e6, temperature));
  };
  if (const auto stress = false_peak([&](double at) { return law.rate(at, span.hottest); }, 0, span.stress)) {
    refuse(*stress, span.hottest);
  }
  if (const auto temperature =
          false_peak([&](double at) { return law.rate(span.stress, at); }, span.coldest, span.hottest)) {
    refuse(span.stress, *temperature);
  }
}

}  // namespace

void check_own_rates(const std::vector<const materials::Kinetics*>& kinetics, const CycleExposure& met) {
  std::map<const materials::Kinetics*, Span> spans;
  for (Eigen::Index point = 0; point < std::ssize(kinetics); ++point) {
    if (kinetics[point] != nullptr && kinetics[point]->own_rate && met.exposure[point] > 0) {
      Span& span = spans[kinetics[point]];
      span.stress = std::max(span.stress, met.peak_stress[point]);
      span.coldest = std::min(span.coldest, met.peak_temperature[point]);
      span.hottest = std::max(span.hottest, met.peak_temperature[point]);
    }
  }
  for (const auto& [law, span] : spans) {
    check(*law, span);
  }
}

}  // namespace tribodamage::solver
