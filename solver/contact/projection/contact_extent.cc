#include "solver/contact/projection/contact_extent.h"

#include <algorithm>
#include <cmath>

namespace tribodamage::solver {
namespace {

/// `edge(last, outward)` places the edge beyond the last point of a patch, in the direction ±1.
template <typename Edge>
Extent extent_of(const mesh::Line& x, const Vector& values, double level, const Edge& edge) {
  const auto count = static_cast<int>(x.size());
  Extent extent;
  for (int first = 0; first < count; ++first) {
    if (values[first] <= level) {
      continue;
    }
    int last = first;
    while (last + 1 < count && values[last + 1] > level) {
      ++last;
    }
    const double begin = first == 0 ? x.front() : edge(first, -1);
    extent.end = last + 1 == count ? x.back() : edge(last, 1);
    extent.begin = extent.points == 0 ? begin : extent.begin;
    extent.length += extent.end - begin;
    extent.points += last - first + 1;
    first = last;
  }
  return extent;
}

}  // namespace

Extent contact_extent(const mesh::Line& x, const Vector& pressure) {
  return extent_of(x, pressure, 0, [&](int last, int outward) {
    const double spacing = x[last + outward] - x[last];
    // The last point is only partly in contact, so its pressure says little. Extrapolate from
    // two farther in, both vertices or both mid-cell.
    const int near = last - outward;
    const int far = last - 3 * outward;
    if (far < 0 || far >= pressure.size() || pressure[far] <= pressure[near]) {
      return x[last] + spacing / 2;
    }
    const double near_square = pressure[near] * pressure[near];
    const double zero =
        x[near] + (x[near] - x[far]) * near_square / (pressure[far] * pressure[far] - near_square);
    return x[last] + spacing * std::clamp((zero - x[last]) / spacing, -0.25, 1.0);
  });
}

Extent extent_above(const mesh::Line& x, const Vector& values, double level) {
  return extent_of(x, values, level, [&](int last, int outward) {
    return std::lerp(x[last], x[last + outward],
                     (values[last] - level) / (values[last] - values[last + outward]));
  });
}

}  // namespace tribodamage::solver
