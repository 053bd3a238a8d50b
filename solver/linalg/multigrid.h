#pragma once

#include <memory>

#include "solver/linalg/system_matrix.h"
#include "solver/problem/meter.h"

namespace tribodamage::solver {

/// A body's equations, shared among the ranks and solved by PETSc. A Krylov method is preconditioned by an
/// incomplete factor on the quadratic cells, and by hypre's algebraic multigrid on their vertices. Each solve
/// starts from the best combination of the earlier solutions. All ranks make and call it together.
class Multigrid {
 public:
  /// Elasticity, from its cells.
  Multigrid(const SystemMatrix& matrix, Meter& meter);
  /// One field, whose matrix is the sum of the ranks' parts, and need not be symmetric. Rows and columns
  /// beyond the DoFs are left out.
  Multigrid(const SystemMatrix& matrix, const SparseMatrix& part, Meter& meter);
  ~Multigrid();
  Multigrid(const Multigrid&) = delete;
  Multigrid& operator=(const Multigrid&) = delete;

  /// As LinearSystem::solve.
  [[nodiscard]] Vector solve(const Vector& load, double tolerance) const;

 private:
  struct Solver;
  std::unique_ptr<Solver> solver_;
};

}  // namespace tribodamage::solver
