#pragma once

#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// LAPACK's LU solve, which overwrites `system` with its factors. A singular system gives NaN.
Vector solve_dense(Matrix& system, Vector right);

}  // namespace tribodamage::solver
