#pragma once

#include <vector>

#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// Whether a steady sliding contact survives a small shift of its pressure at constant load.
/// The shift changes the heat, which changes the gap by `gap_per_pressure`, which shifts the
/// pressure again. The state is unstable if that loop has a gain whose real part reaches 1.
bool is_thermoelastically_stable(const Matrix& compliance, const Matrix& gap_per_pressure, const Vector& areas,
                                 const Vector& friction, const std::vector<int>& closed);

}  // namespace tribodamage::solver
