#pragma once

#include <vector>

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// LAPACK's LU factors.
class DenseLu {
 public:
  DenseLu() = default;
  explicit DenseLu(Matrix system);

  /// A singular system gives NaN.
  [[nodiscard]] Matrix solve(Matrix right) const;

 private:
  Matrix factors_;
  std::vector<int> pivots_;
  int status_ = 0;
};

}  // namespace tribodamage::solver
