#pragma once

#include <memory>

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// UMFPACK's factors of a square matrix that need not be symmetric.
class SparseLu {
 public:
  /// Throws NoConvergence if the matrix is singular.
  explicit SparseLu(const SparseMatrix& matrix);
  ~SparseLu();
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;

  [[nodiscard]] Matrix solve(const Matrix& loads) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace tribodamage::solver
