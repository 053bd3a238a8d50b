#pragma once

#include <cstddef>

#include "mesh/import/imported.h"

namespace tribodamage::mesh {

/// Of the points that were not measured, whose heights are NaN.
std::size_t count_gaps(const HeightMap& map);

/// Each gap takes about the mean of its neighbours: a straight line in a profile, and a stretched membrane in
/// a map. That makes no new peak or valley. At least one point must have been measured.
HeightMap filled(HeightMap map);

}  // namespace tribodamage::mesh
