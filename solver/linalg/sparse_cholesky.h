#pragma once

#include <memory>
#include <vector>

#include <boost/align/aligned_allocator.hpp>

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// `width` values side by side for each unknown, in a factor's order. The width is 1 or `wide_batch`.
class Batch {
 public:
  /// All zero, and wide enough for `count` loads. It keeps its memory.
  void reset(Eigen::Index count, Eigen::Index unknowns);

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] double* at(Eigen::Index position) { return values_.data() + width_ * position; }
  [[nodiscard]] const double* at(Eigen::Index position) const { return values_.data() + width_ * position; }

 private:
  int width_ = 1;
  std::vector<double, boost::alignment::aligned_allocator<double, 64>> values_;  // a cache line
};

/// CHOLMOD's factor L Lᵀ of a symmetric positive definite matrix, with chosen unknowns ordered last.
/// The last block of L is then the factor of their Schur complement, so the inverse on them costs no solve.
class SparseCholesky {
 public:
  /// Reads both triangles. Throws NoConvergence if the matrix is not positive definite.
  /// `node_order` is the order in which to eliminate the nodes; if it is empty, METIS finds one.
  /// Unknown c·nodes + i belongs to node i.
  SparseCholesky(const SparseMatrix& matrix, const std::vector<int>& node_order, std::vector<int> last = {});
  ~SparseCholesky();
  SparseCholesky(const SparseCholesky&) = delete;
  SparseCholesky& operator=(const SparseCholesky&) = delete;

  /// Of each unknown, in the factor's order.
  [[nodiscard]] const std::vector<int>& positions() const { return positions_; }
  /// In place. The loads are zero before the position `first`.
  void solve(Batch& batch, int first) const;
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
  std::vector<int> positions_;

  std::vector<int> last_positions_;  ///< of `last_` in the factor's order, rising
  std::vector<int> ranks_;           ///< of each of `last_` among those
  Matrix last_factor_inverse_;
};

}  // namespace tribodamage::solver
