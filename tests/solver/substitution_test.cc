#include <numeric>
#include <random>
#include <vector>

#include <Eigen/LU>
#include <gtest/gtest.h>

#include "solver/linalg/sparse_cholesky.h"
#include "solver/linalg/sparse_lu.h"

namespace tribodamage::solver {
namespace {

/// The parameter counts the loads, which are solved alone or in batches.
class Substitution : public ::testing::TestWithParam<int> {
 protected:
  static constexpr int size = 90;

  Matrix scattered(int rows, int columns, double share) {
    std::uniform_real_distribution<double> uniform(0, 1);
    return Matrix::NullaryExpr(rows, columns,
                               [&] { return uniform(engine_) < share ? uniform(engine_) - 0.5 : 0; });
  }

 private:
  std::mt19937 engine_{static_cast<unsigned int>(GetParam())};
};

TEST_P(Substitution, LuSolvesAMatrixWithShiftedAndScaledRows) {
  const Matrix dominant = scattered(size, size, 0.05) + 4 * Matrix::Identity(size, size);
  Matrix dense(size, size);
  for (int row = 0; row < size; ++row) {
    dense.row((row + 7) % size) = (1 + 100 * (row % 3)) * dominant.row(row);
  }
  const Matrix loads = scattered(size, GetParam(), 0.1);
  EXPECT_LT((SparseLu(dense.sparseView()).solve(loads) - dense.inverse() * loads).norm(), 1e-13);
}

TEST_P(Substitution, CholeskySolvesLoadsThatAreMostlyZero) {
  const Matrix half = scattered(size, size, 0.02) + 4 * Matrix::Identity(size, size);
  const Matrix dense = half + half.transpose();
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  Matrix loads = scattered(GetParam(), size, 0.02);
  loads(GetParam() - 1, 0) = -1;
  EXPECT_LT((SparseCholesky(dense.sparseView(), order).solve(loads) - loads * dense.inverse()).norm(), 1e-13);
}

INSTANTIATE_TEST_SUITE_P(Loads, Substitution, ::testing::Values(1, 2, 16, 17, 37));

}  // namespace
}  // namespace tribodamage::solver
