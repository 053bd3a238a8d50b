#pragma once

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// L⁻¹ and LᵀL, of a lower triangular matrix.
Matrix inverse_of_lower(Matrix factor);
Matrix gram_of_lower(Matrix factor);

}  // namespace tribodamage::solver
