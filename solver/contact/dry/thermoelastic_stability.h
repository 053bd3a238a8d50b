#pragma once

#include <vector>

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// A small shift of a sliding contact's pressure, at constant load, changes the heat. That changes the gap
/// by `gap_per_pressure`, which shifts the pressure again. This is the loop's gain: the greatest real part
/// of its eigenvalues. From 1 up the steady state is unstable. Below ½ it may be only an upper bound.
double thermoelastic_gain(const Matrix& compliance, const Matrix& gap_per_pressure, const Vector& areas,
                          const Vector& friction, const std::vector<int>& closed);

}  // namespace tribodamage::solver
