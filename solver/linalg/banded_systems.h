#pragma once

#include <array>

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// The systems (λ M + A) x = b for many λ side by side, with M and A of five diagonals.
/// There is no pivoting, so their symmetric parts must be positive definite.
class BandedSystems {
 public:
  BandedSystems(const Vector& lambdas, const SparseMatrix& mass, const SparseMatrix& rest);

  /// In place, with a row for each λ. The columns before `first` must be zero.
  void solve(Matrix& right, Eigen::Index first = 0) const;

 private:
  /// L and U by diagonals, from two below the main one to two above. The main one is inverted.
  std::array<Eigen::ArrayXXd, 5> bands_;
};

}  // namespace tribodamage::solver
