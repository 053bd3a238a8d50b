#pragma once

#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// LAPACK's LU solve, which overwrites `system` with its factors. A singular system gives NaN.
Vector solve_dense(Matrix& system, Vector right);

/// L⁻¹ and LᵀL, of a lower triangular matrix.
Matrix inverse_of_lower(Matrix lower);
Matrix gram_of_lower(Matrix lower);

}  // namespace tribodamage::solver
