#pragma once

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// Adds just so much diffusion between each two nodes that the flow between them is no stronger than it
/// (Kuzmin's discrete upwinding). A symmetric matrix stays as it is.
SparseRows upwinded(const SparseRows& matrix);

}  // namespace tribodamage::solver
