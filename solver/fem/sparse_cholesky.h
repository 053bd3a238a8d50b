#pragma once

#include <memory>
#include <vector>

#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// CHOLMOD's factor L Lᵀ of a symmetric positive definite matrix, with chosen unknowns ordered last.
/// The last block of L is then the factor of their Schur complement, so the inverse on them costs no solve.
class SparseCholesky {
 public:
  /// Reads the lower triangle. Throws NoConvergence if the matrix is not positive definite.
  explicit SparseCholesky(const SparseMatrix& matrix, std::vector<int> last = {});
  ~SparseCholesky();
  SparseCholesky(const SparseCholesky&) = delete;
  SparseCholesky& operator=(const SparseCholesky&) = delete;

  /// A row a load, and a column an unknown.
  [[nodiscard]] Matrix solve(Matrix loads) const;
  /// The rows and columns `last` of the inverse.
  [[nodiscard]] Matrix inverse_on_last() const;
  /// The columns `last` of the solution, for half the work of `solve`.
  [[nodiscard]] Matrix solve_on_last(const Matrix& loads) const;

 private:
  struct Factor;
  std::unique_ptr<Factor> factor_;
  std::vector<int> last_;
  std::vector<int> last_positions_;  ///< of `last_` in the factor's order
  Matrix last_factor_inverse_;
};

}  // namespace tribodamage::solver
