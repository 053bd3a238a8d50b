#pragma once

#include <memory>

#include "solver/fem/elements.h"
#include "solver/linalg/linear_system.h"

namespace tribodamage::solver {

/// The stress averaged over a length L around each point, within its material: σ̄ − (L²/24) ∇²σ̄ = σ.
/// Along any line its weights have the variance of a window L wide, and a uniform stress is kept.
class StressAverage {
 public:
  template <int dim>
  StressAverage(const Elements<dim>& elements, const Problem& problem, Meter& meter);

  /// A row a field, and a column a locally relevant node.
  [[nodiscard]] Matrix operator()(const Matrix& stress) const;

 private:
  IndexSet relevant_;
  double accuracy_;
  DofMap dofs_;
  SparseMatrix mass_;      ///< this rank's part, with a row a relevant node and a column a DoF
  SparseMatrix to_nodes_;  ///< Pᵀ, on the relevant nodes
  std::unique_ptr<LinearSystem> solver_;
};

}  // namespace tribodamage::solver
