#include "cases/input/tables/raster.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "materials/base/limits.h"

namespace tribodamage::cases {
namespace {

constexpr double most_jitter = 1.0 / 3;  // of a step

/// Jitter parts the positions of one line by little, so most of the length lies in the steps between lines.
double typical_step(const std::vector<double>& rising) {
  std::vector<double> steps(rising.size() - 1);
  std::transform(rising.begin() + 1, rising.end(), rising.begin(), steps.begin(), std::minus{});
  std::ranges::sort(steps);
  double length = 0;
  for (const double step : steps) {
    length += step;
    if (length >= (rising.back() - rising.front()) / 2) {
      return step;
    }
  }
  return steps.back();
}

/// Even lines that all the `rising` positions lie near, at most `most` of them, or none.
std::vector<double> even_lines(const std::vector<double>& rising, std::size_t most) {
  if (rising.size() == 1) {
    return rising;
  }
  const double parting = most_jitter * typical_step(rising);
  std::vector<double> middles;
  for (std::size_t first = 0, last = 0; last < rising.size(); ++last) {
    if (last + 1 == rising.size() || rising[last + 1] - rising[last] > parting) {
      middles.push_back(std::midpoint(rising[std::exchange(first, last + 1)], rising[last]));
    }
  }
  std::vector<double> steps(middles.size() - 1);
  std::transform(middles.begin() + 1, middles.end(), middles.begin(), steps.begin(), std::minus{});
  if (steps.empty()) {
    return {};
  }
  std::vector<double> sorted = steps;
  std::ranges::sort(sorted);
  std::vector<double> numbers{0};  // of the line of each middle, as whole lines may be missing
  for (const double step : steps) {
    numbers.push_back(numbers.back() + std::max(1.0, std::round(step / sorted[(sorted.size() - 1) / 2])));
  }
  if (!(numbers.back() < static_cast<double>(most))) {
    return {};
  }
  const auto count = static_cast<double>(numbers.size());
  const double mean_number = std::reduce(numbers.begin(), numbers.end()) / count;
  const double mean = std::reduce(middles.begin(), middles.end()) / count;
  double moment = 0;
  double spread = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    moment += (numbers[i] - mean_number) * (middles[i] - mean);
    spread += std::pow(numbers[i] - mean_number, 2);
  }
  const double spacing = moment / spread;
  const double start = mean - (spacing * mean_number);
  const auto is_near_line = [&](double at) {
    return std::abs(std::remainder(at - start, spacing)) <= most_jitter * spacing;
  };
  std::vector<double> lines;
  if (std::ranges::all_of(rising, is_near_line)) {
    for (int line = 0; line <= numbers.back(); ++line) {
      lines.push_back(start + (line * spacing));
    }
  }
  return lines;
}

std::size_t nearest_line(const std::vector<double>& lines, double at) {
  const std::size_t after = std::lower_bound(lines.begin(), lines.end() - 1, at) - lines.begin();
  return after > 0 && at - lines[after - 1] < lines[after] - at ? after - 1 : after;
}

}  // namespace

std::vector<double> distinct(std::vector<double> values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

std::optional<std::size_t> Raster::first_repeat() const {
  std::vector<bool> is_taken(size());
  for (std::size_t point = 0; point < places.size(); ++point) {
    if (is_taken[places[point]]) {
      return point;
    }
    is_taken[places[point]] = true;
  }
  return std::nullopt;
}

std::optional<Raster> raster_of(const std::vector<double>& x, const std::vector<double>& y) {
  const auto is_position = [](double value) { return std::abs(value) < 1e100; };
  if (x.empty() || !std::ranges::all_of(x, is_position) || !std::ranges::all_of(y, is_position)) {
    return std::nullopt;
  }
  Raster raster{.xs = distinct(x), .ys = distinct(y)};
  const std::size_t most = std::min(limits::grid_gaps.most * x.size(), limits::height_points.most);
  if (raster.size() > x.size()) {
    raster.xs = even_lines(raster.xs, most);
    raster.ys = even_lines(raster.ys, most);
  }
  if (raster.size() == 0 || raster.size() > most) {
    return std::nullopt;
  }
  for (std::size_t point = 0; point < x.size(); ++point) {
    raster.places.push_back((nearest_line(raster.ys, y[point]) * raster.xs.size()) +
                            nearest_line(raster.xs, x[point]));
  }
  return raster;
}

}  // namespace tribodamage::cases
