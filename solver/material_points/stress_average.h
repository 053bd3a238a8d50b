#pragma once

#include <memory>

#include "solver/fem/discretisation.h"
#include "solver/fem/multigrid.h"
#include "solver/linalg/sparse_cholesky.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// The stress averaged over a length L around each point, within its material: σ̄ − (L²/24) ∇²σ̄ = σ.
/// Along any line its weights have the variance of a window L wide, and a uniform stress is kept.
class StressAverage {
 public:
  template <int dim>
  StressAverage(const Discretisation<dim>& elements, const Problem& problem, Meter& meter);

  /// A row a field, and a column a kept node.
  [[nodiscard]] Matrix operator()(const Matrix& stress) const;

 private:
  IndexSet kept_;
  double accuracy_;
  SparseMatrix mass_;    ///< this rank's part
  SparseMatrix spread_;  ///< to the constrained nodes
  std::unique_ptr<SparseCholesky> factor_;
  std::unique_ptr<Multigrid> multigrid_;  ///< in its place
};

}  // namespace tribodamage::solver
