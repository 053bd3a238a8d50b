#include "mesh/surface/roughness.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "materials/base/failure.h"

namespace tribodamage::mesh {
namespace {

constexpr int points_a_correlation_length = 8;
constexpr int kernel_reach = 18;  // points; the weights beyond it round to 0

/// Of those that are not gaps.
double mean_of(const std::vector<double>& values) {
  double sum = 0;
  double count = 0;
  for (const double value : values) {
    sum += std::isnan(value) ? 0 : value;
    count += std::isnan(value) ? 0 : 1;
  }
  return sum / count;
}

double mean_power(const HeightMap& map, int power) {
  const double mean = mean_of(map.heights);
  std::vector<double> powers(map.heights.size());
  std::ranges::transform(map.heights, powers.begin(),
                         [&](double z) { return std::pow(std::abs(z - mean), power); });
  return mean_of(powers);
}

/// The point before `position`, and the share of the way to the next.
std::pair<int, double> bracket(double position, double spacing, int count) {
  const double last = count - 1;
  const double index = std::abs(std::remainder((position / spacing) + (last / 2), 2 * last));
  const int before = std::min(static_cast<int>(index), count - 2);
  return {before, index - before};
}

/// The output function of SplitMix64.
std::uint64_t mixed(std::uint64_t bits) {
  bits += 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

constexpr double noise_deviation = 65536;

/// White noise that depends on the place alone: the sum of twelve uniform draws of 16 bits, less its mean.
std::int64_t noise(std::uint64_t seed, std::int64_t column, std::int64_t row) {
  std::uint64_t bits =
      mixed(mixed(mixed(seed) ^ static_cast<std::uint64_t>(column)) ^ static_cast<std::uint64_t>(row));
  std::int64_t sum = -6 * 65535;
  for (int draw = 0; draw < 3; ++draw, bits = mixed(bits)) {
    for (unsigned shift = 0; shift < 64; shift += 16) {
      sum += static_cast<std::int64_t>((bits >> shift) & 0xFFFFU);
    }
  }
  return sum;
}

/// exp(−2r²/ℓ²), which gives the autocorrelation exp(−r²/ℓ²). In whole numbers, so that the sums are exact
/// and the surface is the same on every platform.
std::vector<std::int64_t> kernel(int reach) {
  std::vector<std::int64_t> weights;
  for (int i = -reach; i <= reach; ++i) {
    const double r = static_cast<double>(i) / points_a_correlation_length;
    weights.push_back(std::llround(16384 * std::exp(-2 * r * r)));
  }
  return weights;
}

double norm_of(const std::vector<std::int64_t>& weights) {
  return std::sqrt(static_cast<double>(
      std::inner_product(weights.begin(), weights.end(), weights.begin(), std::int64_t{0})));
}

}  // namespace

HeightMap levelled(HeightMap map) {
  // Gram and Schmidt: over the measured points, x and y are made orthogonal to 1 and to each other.
  const auto take_out = [](std::vector<double>& from, const std::vector<double>& term) {
    double moment = 0;
    double spread = 0;
    for (std::size_t i = 0; i < term.size(); ++i) {
      moment += std::isnan(term[i]) ? 0 : term[i] * from[i];
      spread += std::isnan(term[i]) ? 0 : term[i] * term[i];
    }
    // Points on one line leave only rounding of the second term, and any point off it far more.
    for (std::size_t i = 0; i < term.size() && spread > 1e-12; ++i) {
      from[i] -= term[i] * moment / spread;
    }
  };
  std::vector<double> x = map.heights;
  std::vector<double> y = map.heights;
  for (int i = 0; i < std::ssize(x); ++i) {
    if (const int row = i / map.columns; !std::isnan(map.heights[i])) {
      x[i] = i % map.columns;
      y[i] = row;
    }
  }
  for (std::vector<double>* values : {&map.heights, &x, &y}) {
    const double mean = mean_of(*values);
    for (double& value : *values) {
      value -= mean;
    }
  }
  take_out(y, x);
  take_out(map.heights, x);
  take_out(map.heights, y);
  return map;
}

HeightMap cropped(const HeightMap& map, double from, double to) {
  const double first = std::round((from - map.start_x) / map.spacing_x);
  const double last = std::round((to - map.start_x) / map.spacing_x);
  // A scan's nominal length is often one step more than its points span.
  if (!(first >= -1 && last <= map.columns &&
        std::min(last, map.columns - 1.0) - std::max(first, 0.0) >= 2)) {
    throw BadInput("",
                   fmt::format("x from {:g} m to {:g} m is not a range of at least 3 points within the scan; "
                               "choose one between {:g} m and {:g} m",
                               from, to, map.start_x, map.start_x + ((map.columns - 1) * map.spacing_x)));
  }
  const int begin = std::max(static_cast<int>(first), 0);
  HeightMap part{.spacing_x = map.spacing_x,
                 .spacing_y = map.spacing_y,
                 .columns = std::min(static_cast<int>(last) + 1, map.columns) - begin,
                 .start_x = map.start_x + (begin * map.spacing_x)};
  for (int row = 0; row < map.rows(); ++row) {
    const auto start = map.heights.begin() + (row * map.columns) + begin;
    part.heights.insert(part.heights.end(), start, start + part.columns);
  }
  return part;
}

double ra(const HeightMap& map) {
  return mean_power(map, 1);
}

double rq(const HeightMap& map) {
  return std::sqrt(mean_power(map, 2));
}

double height_at(const HeightMap& map, double x, double y) {
  const auto along_x = bracket(x, map.spacing_x, map.columns);
  const auto in_row = [&](int row) {
    const int before = (row * map.columns) + along_x.first;
    return std::lerp(map.heights[before], map.heights[before + 1], along_x.second);
  };
  if (map.rows() == 1) {
    return in_row(0);
  }
  const auto [row, share] = bracket(y, map.spacing_y, map.rows());
  return std::lerp(in_row(row), in_row(row + 1), share);
}

HeightMap synthetic_surface(double rq, double correlation_length, std::uint64_t seed, double length,
                            double width) {
  const double spacing = correlation_length / points_a_correlation_length;
  const double reach_x = std::max(std::ceil(length / 2 / spacing), 1.0);
  const double reach_y = std::ceil(width / 2 / spacing);
  if (!(spacing > 0 && reach_y >= 0 && ((2 * reach_x) + 1) * ((2 * reach_y) + 1) <= max_height_points)) {
    throw BadInput("", fmt::format("a correlation length of {:g} m over {:g} m needs more than {} points; "
                                   "lengthen it, or make the surface smaller",
                                   correlation_length, length, max_height_points));
  }
  const int half_columns = static_cast<int>(reach_x);
  const int half_rows = static_cast<int>(reach_y);
  const int columns = (2 * half_columns) + 1;
  const auto along = kernel(kernel_reach);
  const int margin_rows = half_rows > 0 ? kernel_reach : 0;
  const auto across = kernel(margin_rows);

  std::vector<std::int64_t> smoothed_rows;
  std::vector<std::int64_t> line(columns + (2 * kernel_reach));
  for (int row = -half_rows - margin_rows; row <= half_rows + margin_rows; ++row) {
    for (int i = 0; std::cmp_less(i, line.size()); ++i) {
      line[i] = noise(seed, i - half_columns - kernel_reach, row);
    }
    for (int column = 0; column < columns; ++column) {
      smoothed_rows.push_back(
          std::inner_product(along.begin(), along.end(), line.begin() + column, std::int64_t{0}));
    }
  }
  HeightMap map{.spacing_x = spacing,
                .spacing_y = half_rows > 0 ? spacing : 0,
                .columns = columns,
                .start_x = -half_columns * spacing};
  const double scale = rq / (noise_deviation * norm_of(along) * norm_of(across));
  for (int point = 0; point < columns * ((2 * half_rows) + 1); ++point) {
    std::int64_t sum = 0;
    for (std::size_t k = 0; k < across.size(); ++k) {
      sum += across[k] * smoothed_rows[point + (k * columns)];
    }
    map.heights.push_back(scale * static_cast<double>(sum));
  }
  return map;
}

}  // namespace tribodamage::mesh
