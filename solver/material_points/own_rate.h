#pragma once

#include <vector>

#include "materials/laws/kinetics.h"
#include "solver/material_points/exposure_sum.h"

namespace tribodamage::solver {

/// Exposure is interpolated by parabolas in its logarithm, which invent peaks beside a jump. Throws BadInput
/// if a material's own rate has one within what its points meet. `kinetics` is of each point, or null.
void check_own_rates(const std::vector<const materials::Kinetics*>& kinetics, const CycleExposure& met);

}  // namespace tribodamage::solver
