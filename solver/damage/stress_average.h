#pragma once

#include <memory>

#include "solver/elasticity/stress_recovery.h"
#include "solver/fem/discretisation.h"
#include "solver/fem/sparse_cholesky.h"

namespace tribodamage::solver {

/// The stress averaged over a length L around each point, within the body: σ̄ − (L²/24) ∇²σ̄ = σ.
/// Along any line its weights have the variance of a window L wide, and a uniform stress is kept.
class StressAverage {
 public:
  template <int dim>
  StressAverage(const Discretisation<dim>& elements, double length);

  [[nodiscard]] StressField operator()(const StressField& stress) const {
    return factor_->solve(mass_ * stress);
  }

 private:
  SparseRows mass_;
  std::unique_ptr<SparseCholesky> factor_;
};

}  // namespace tribodamage::solver
