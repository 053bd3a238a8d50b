#include "cases/input/tables/no_data.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>

#include "cases/input/units/typed_number.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

/// No length in any unit: 1.7e38, 3.4e38 and 1.8e308 are the ends of floating-point types.
constexpr double beyond_any_height = 1e20;
/// A marker stands this many mean steps from its neighbours. White noise does so at one point in 10⁸.
constexpr double least_marker_jump = 5;
/// A value of any digits is a marker if it lies this many times the range of all the others away from them.
constexpr double least_isolation = 20;
/// Or this many, if most points have it: else it may be the flat land about a groove.
constexpr double least_isolation_of_most = 1e4;
constexpr std::size_t least_for_isolation = 20;  // other points

/// 999, 9999.9 and the like, a power of ten from a million, or the end of an integer type.
bool looks_like_marker(double height) {
  constexpr std::array others{99.0,    999.25,       32767.0,      32768.0,
                              65535.0, 2147483647.0, 2147483648.0, 4294967295.0};
  const double size = std::abs(height);
  if (!(size >= 99)) {
    return false;
  }
  const double power = std::pow(10.0, std::round(std::log10(size)));
  const double shortfall = power - size;
  const bool is_nines = shortfall > 0 && shortfall < 1.01e-3 * power &&
                        std::abs(std::remainder(std::log10(shortfall), 1.0)) < 0.01;
  return is_nines || (shortfall == 0 && size >= 1e6) || std::ranges::count(others, size) > 0;
}

/// A surface may pass through 9999 nm. It does not jump there and back.
std::vector<double> markers_by_digits(const std::vector<double>& heights) {
  struct Jumps {
    double sum = 0;
    double count = 0;
  };
  std::map<double, Jumps> suspects;
  Jumps steps;
  std::vector<double> run;  // of suspects, since the last ordinary height
  double before = std::numeric_limits<double>::quiet_NaN();
  const auto end_run = [&](double after) {
    for (const double suspect : run) {
      suspects[suspect].sum += std::fmin(std::abs(suspect - before), std::abs(suspect - after));
      ++suspects[suspect].count;
    }
    run.clear();
  };
  for (const double height : heights) {
    if (looks_like_marker(height)) {
      if (run.empty() || run.back() != height) {
        run.push_back(height);
      }
    } else if (!std::isnan(height)) {
      end_run(height);
      steps.sum += std::isnan(before) ? 0 : std::abs(height - before);
      steps.count += std::isnan(before) ? 0 : 1;
      before = height;
    }
  }
  end_run(before);
  std::vector<double> markers;
  for (const auto& [suspect, jumps] : suspects) {
    // With no ordinary height at all, the jump is NaN and the suspect a marker.
    if (!(jumps.sum / jumps.count <= least_marker_jump * steps.sum / std::max(steps.count, 1.0))) {
      markers.push_back(suspect);
    }
  }
  return markers;
}

/// The least or the greatest value, where it stands apart, as -1000 or 0 may.
std::vector<double> isolated_extremes(const std::vector<double>& heights) {
  constexpr double far = std::numeric_limits<double>::infinity();
  double lowest = far;
  double highest = -far;
  for (const double height : heights) {
    lowest = std::fmin(lowest, height);
    highest = std::fmax(highest, height);
  }
  double low = far;
  double high = -far;
  std::size_t others = 0;
  for (const double height : heights) {
    if (height > lowest && height < highest) {
      low = std::min(low, height);
      high = std::max(high, height);
      ++others;
    }
  }
  std::vector<double> markers;
  for (const double extreme : {lowest, highest}) {
    const bool is_most = static_cast<std::size_t>(std::ranges::count(heights, extreme)) > others;
    if (others >= least_for_isolation && high > low &&
        std::max(low - extreme, extreme - high) >
            (is_most ? least_isolation_of_most : least_isolation) * (high - low)) {
      markers.push_back(extreme);
    }
  }
  return markers;
}

}  // namespace

NoDataMarkers no_data_markers(std::string_view text) {
  if (lower_case(trimmed(text)) == "none") {
    return std::vector<double>{};
  }
  const auto number = leading_number(text);
  if (!number || !number->rest.empty() || number->mark == ',') {
    throw BadInput("", R"(it must be a number as the file has it, such as "-9999", or "none")");
  }
  return std::vector{number->value};
}

std::vector<double> clear_markers(std::vector<double>& heights, const NoDataMarkers& given) {
  constexpr std::size_t most_named = 4;
  std::vector<double> met;
  const auto clear_if = [&](const auto& is_marker) {
    for (double& height : heights) {
      if (!std::isnan(height) && is_marker(height)) {
        if (met.size() < most_named && std::ranges::count(met, height) == 0) {
          met.push_back(height);
        }
        height = std::numeric_limits<double>::quiet_NaN();
      }
    }
  };
  const auto clear = [&](const std::vector<double>& rising) {
    clear_if([&](double height) { return std::ranges::binary_search(rising, height); });
  };
  clear_if([](double height) { return std::abs(height) >= beyond_any_height; });
  if (given) {
    clear(*given);
  } else {
    clear(markers_by_digits(heights));
    clear(isolated_extremes(heights));
  }
  return met;
}

}  // namespace tribodamage::cases
