#pragma once

#include <vector>

#include "cases/input/tables/height_table.h"

namespace tribodamage::cases {

/// Even points that cover given ones.
struct Axis {
  double start = 0;
  double spacing = 0;
  std::vector<double>
      sources;  ///< where each falls among the given points: 2.5 is between 2 and 3, and NaN in a gap
};

/// The rising points `x` themselves, if they are even but for their rounding, and else empty. Instruments
/// round x to a good part of a step, and resampling from those places would blur the heights.
Axis even_axis(const std::vector<double>& x, const HeightTable::Column& written);

/// At the median step, with gaps where steps are left out. Empty if a point is repeated, or the result would
/// be too long.
Axis resampled_axis(const std::vector<double>& x);

}  // namespace tribodamage::cases
