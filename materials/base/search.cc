#include "materials/base/search.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

namespace tribodamage::materials {
namespace {

constexpr std::uintmax_t max_iterations = 300;

/// Brent's tolerance is relative to the variable, so the bracket is mapped to one of size 1.
Minimum refine(const Curve1d& function, double low, double high) {
  std::uintmax_t iterations = max_iterations;
  const auto [share, value] =
      boost::math::tools::brent_find_minima([&](double s) { return function(std::lerp(low, high, s)); }, 0.0,
                                            1.0, std::numeric_limits<double>::digits / 2, iterations);
  return {.place = std::lerp(low, high, share), .value = value};
}

}  // namespace

double root_between(const Curve1d& function, double low, double high) {
  std::uintmax_t iterations = max_iterations;
  const auto [left, right] =
      boost::math::tools::toms748_solve(function, std::min(low, high), std::max(low, high),
                                        boost::math::tools::eps_tolerance<double>(44), iterations);
  return (left + right) / 2;
}

Minimum least_between(const Curve1d& function, double low, double high) {
  constexpr int intervals = 40;
  const double step = (high - low) / intervals;
  Minimum best{.place = low, .value = function(low)};
  for (int i = 1; i <= intervals; ++i) {
    if (const double value = function(low + (i * step)); value < best.value) {
      best = {.place = low + (i * step), .value = value};
    }
  }
  const Minimum refined =
      refine(function, std::max(low, best.place - step), std::min(high, best.place + step));
  return refined.value < best.value ? refined : best;
}

Minimum least_near(const Curve1d& function, double guess, double step) {
  constexpr double high_value = 1e100;
  constexpr int max_steps = 40;
  const Curve1d bounded = [&](double x) {
    const double value = function(x);
    return value < high_value ? value : high_value;
  };
  Minimum behind{.place = guess + step, .value = bounded(guess + step)};
  Minimum best{.place = guess, .value = bounded(guess)};
  if (behind.value < best.value) {
    std::swap(behind, best);
  }
  for (int taken = 0; taken < max_steps; ++taken) {
    const double ahead = best.place + (1.6 * (best.place - behind.place));
    const double value = bounded(ahead);
    if (value >= best.value) {
      const Minimum refined = refine(bounded, behind.place, ahead);
      return refined.value < best.value ? refined : best;
    }
    behind = std::exchange(best, {.place = ahead, .value = value});
  }
  return best;
}

}  // namespace tribodamage::materials
