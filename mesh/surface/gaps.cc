#include "mesh/surface/gaps.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace tribodamage::mesh {
namespace {

/// Enough to settle a gap some points wide. Wider ones start from the coarser map.
constexpr int relaxation_sweeps = 40;

void fill_profile(std::vector<double>& heights) {
  const auto is_gap = [](double height) { return std::isnan(height); };
  for (auto start = std::ranges::find_if(heights, is_gap); start != heights.end();) {
    const auto end = std::find_if_not(start, heights.end(), is_gap);
    const double before = start == heights.begin() ? *end : *(start - 1);
    const double after = end == heights.end() ? before : *end;
    for (auto at = start; at != end; ++at) {
      *at = std::lerp(before, after,
                      static_cast<double>(at - start + 1) / static_cast<double>(end - start + 1));
    }
    start = std::find_if(end, heights.end(), is_gap);
  }
}

/// The means of what was measured in each block of 2 by 2 points.
HeightMap halved(const HeightMap& map) {
  HeightMap half{
      .spacing_x = 2 * map.spacing_x, .spacing_y = 2 * map.spacing_y, .columns = (map.columns + 1) / 2};
  half.heights.resize(static_cast<std::size_t>(half.columns) * ((map.rows() + 1) / 2));
  std::vector<int> counts(half.heights.size());
  for (int point = 0; point < std::ssize(map.heights); ++point) {
    if (!std::isnan(map.heights[point])) {
      const int block = (point / map.columns / 2 * half.columns) + (point % map.columns / 2);
      half.heights[block] += map.heights[point];
      ++counts[block];
    }
  }
  std::ranges::transform(half.heights, counts, half.heights.begin(), [](double sum, int count) {
    return count > 0 ? sum / count : std::numeric_limits<double>::quiet_NaN();
  });
  return half;
}

/// Gauss and Seidel's sweeps on Laplace's equation, with no slope across the map's edges.
void relax(HeightMap& map, const std::vector<int>& gaps) {
  const int rows = map.rows();
  const double across = std::pow(std::clamp(map.spacing_x / map.spacing_y, 1e-3, 1e3), 2);
  for (int sweep = 0; sweep < relaxation_sweeps; ++sweep) {
    for (const int point : gaps) {
      double sum = 0;
      double total = 0;
      const auto add = [&](bool exists, int offset, double weight) {
        sum += exists ? weight * map.heights[point + offset] : 0;
        total += exists ? weight : 0;
      };
      add(point % map.columns > 0, -1, 1);
      add(point % map.columns + 1 < map.columns, 1, 1);
      add(point >= map.columns, -map.columns, across);
      add(point / map.columns + 1 < rows, map.columns, across);
      map.heights[point] = sum / total;
    }
  }
}

}  // namespace

std::size_t count_gaps(const HeightMap& map) {
  return std::ranges::count_if(map.heights, [](double height) { return std::isnan(height); });
}

HeightMap filled(HeightMap map) {  // NOLINT(misc-no-recursion): each level halves the map
  if (map.rows() == 1 || map.columns == 1) {
    fill_profile(map.heights);
  } else if (count_gaps(map) > 0) {
    const HeightMap half = filled(halved(map));
    std::vector<int> gaps;
    for (int point = 0; point < std::ssize(map.heights); ++point) {
      if (std::isnan(map.heights[point])) {
        gaps.push_back(point);
        map.heights[point] =
            half.heights[(point / map.columns / 2 * half.columns) + (point % map.columns / 2)];
      }
    }
    relax(map, gaps);
  }
  return map;
}

}  // namespace tribodamage::mesh
