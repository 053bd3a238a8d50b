#include "cases/input/tables/height_axis.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "mesh/surface/roughness.h"

namespace tribodamage::cases {

Axis even_axis(const std::vector<double>& x, const HeightTable::Column& written) {
  constexpr std::size_t least_to_show_rounding = 20;
  const auto count = static_cast<double>(x.size());
  Axis axis{.start = x.front(), .sources = std::vector<double>(x.size())};
  std::iota(axis.sources.begin(), axis.sources.end(), 0.0);
  const double mean = std::accumulate(x.begin(), x.end(), 0.0) / count;
  for (std::size_t i = 0; i < x.size() && count > 1; ++i) {
    axis.spacing +=
        (x[i] - mean) * (axis.sources[i] - ((count - 1) / 2)) * 12 / (count * ((count * count) - 1));
  }
  const double intercept = mean - (axis.spacing * (count - 1) / 2);
  const auto is_on_line = [&](double index) {
    const double given = x[static_cast<std::size_t>(index)];
    const double rounding = x.size() < least_to_show_rounding ? 0 : 0.6 * written.rounding(given);
    return std::abs(given - intercept - (index * axis.spacing)) <= std::max(rounding, 0.01 * axis.spacing);
  };
  return std::ranges::all_of(axis.sources, is_on_line) ? axis : Axis{};
}

Axis resampled_axis(const std::vector<double>& x) {
  std::vector<double> steps(x.size());
  std::adjacent_difference(x.begin(), x.end(), steps.begin());
  steps.erase(steps.begin());
  std::ranges::sort(steps);
  const double intervals = std::round((x.back() - x.front()) / steps[(steps.size() - 1) / 2]);
  const auto most =
      static_cast<double>(std::min(mesh::max_height_points, limits::resampling.most * x.size()));
  if (steps.front() <= 0 || !(intervals < most)) {
    return {};
  }
  Axis axis{.start = x.front(), .spacing = (x.back() - x.front()) / intervals};
  for (int i = 0; i <= intervals; ++i) {
    const double at = axis.start + (i * axis.spacing);
    const auto before = std::upper_bound(x.begin() + 1, x.end() - 1, at) - x.begin() - 1;
    const double nearest = std::min(at - x[before], x[before + 1] - at) / axis.spacing;
    const double share = std::min((at - x[before]) / (x[before + 1] - x[before]), 1.0);
    // A point that is met but for rounding is taken as it is, so that a gap beside it does not spread.
    axis.sources.push_back(nearest > 0.75
                               ? std::numeric_limits<double>::quiet_NaN()
                               : static_cast<double>(before) + (nearest < 1e-6 ? std::round(share) : share));
  }
  return axis;
}

}  // namespace tribodamage::cases
