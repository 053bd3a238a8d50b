#pragma once

#include "solver/linalg/linear_system.h"

namespace tribodamage::solver {

/// For a matrix that is singular in some rigid `modes`, a column each. The body is then held on average:
/// whatever its loads leave unbalanced is spread over it in proportion to the `volumes` of its unknowns, as a
/// weight is, and its mean motion in those modes is zero. Without modes it is `make_linear_system`.
std::unique_ptr<LinearSystem> make_floating_system(SolverKind solver, const SystemMatrix& matrix,
                                                   const Matrix& modes, const Vector& volumes, Meter& meter);

}  // namespace tribodamage::solver
