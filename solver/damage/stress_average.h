#pragma once

#include <memory>

#include "solver/fem/discretisation.h"
#include "solver/fem/sparse_cholesky.h"

namespace tribodamage::solver {

/// The stress averaged over a length L around each point, within its material: σ̄ − (L²/24) ∇²σ̄ = σ.
/// Along any line its weights have the variance of a window L wide, and a uniform stress is kept.
class StressAverage {
 public:
  template <int dim>
  StressAverage(const Discretisation<dim>& elements, double length);

  /// A row a field, and a column a node.
  [[nodiscard]] Matrix operator()(const Matrix& stress) const {
    return factor_->solve(stress * mass_) * spread_;
  }

 private:
  SparseMatrix mass_;
  SparseMatrix spread_;  ///< to the constrained nodes
  std::unique_ptr<SparseCholesky> factor_;
};

}  // namespace tribodamage::solver
