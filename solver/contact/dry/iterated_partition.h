#pragma once

#include "solver/contact/dry/pair_operator.h"
#include "solver/contact/dry/quasi_newton.h"

namespace tribodamage::solver {

/// The fluxes into the upper and the lower body that partition_heat gives, by iteration on their learned
/// resistances from `start`. They are good to `accuracy` of the greatest. Throws NoConvergence.
std::array<Vector, 2> iterate_partition(const std::array<QuasiNewtonMap*, 2>& resistances,
                                        const HeatContact& contact, const Vector& released,
                                        std::array<Vector, 2> start, double accuracy);

}  // namespace tribodamage::solver
