#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "solver/problem/meter.h"
#include "solver/fem/levels.h"

namespace tribodamage::solver {

/// A body's equations, shared among the ranks and solved by PETSc. A Krylov method is preconditioned by an
/// incomplete factor on the quadratic cells, and by hypre's algebraic multigrid on their corners. Each solve
/// starts from the best combination of the earlier solutions. All ranks make and call it together.
///
/// Field f of node i is unknown f·nodes + i. `free` is 0 for the unknowns that are prescribed, and else 1.
class Multigrid {
 public:
  /// A node's fields lie together in `local`.
  using AddCell = std::function<void(std::span<const int> nodes, const Matrix& local)>;

  /// Elasticity. `cells` has the nodes of this rank's cells, and `assemble` adds their matrices.
  Multigrid(std::shared_ptr<const Levels> levels, const Vector& free,
            const std::vector<std::span<const int>>& cells,
            const std::function<void(const AddCell&)>& assemble, Meter& meter);
  /// One field, whose matrix is the sum of the ranks' parts. They are condensed and decoupled already, and
  /// need not be symmetric. Rows and columns beyond the nodes are left out.
  Multigrid(std::shared_ptr<const Levels> levels, const Vector& free, const SparseMatrix& part, Meter& meter);
  ~Multigrid();
  Multigrid(const Multigrid&) = delete;
  Multigrid& operator=(const Multigrid&) = delete;

  /// Every rank gives the whole load, gathered on the nodes that follow no others, and gets the solution at
  /// all nodes. `tolerance` bounds an estimate of its relative error. Throws NoConvergence.
  [[nodiscard]] Vector solve(const Vector& load, double tolerance) const;

 private:
  struct Solver;
  std::unique_ptr<Solver> solver_;
};

}  // namespace tribodamage::solver
