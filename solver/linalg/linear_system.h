#pragma once

#include <memory>
#include <vector>

#include "solver/linalg/sparse_cholesky.h"
#include "solver/linalg/system_matrix.h"
#include "solver/problem/meter.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// A body's equations, ready to be solved for many loads. Loads and solutions are whole on every rank, and
/// all ranks call together. `tolerance` bounds an estimate of the relative error. A solve that fails throws
/// NoConvergence.
class LinearSystem {
 public:
  virtual ~LinearSystem() = default;

  /// A row a load, and a column an unknown.
  [[nodiscard]] virtual Matrix solve(const Matrix& loads, double tolerance) const = 0;

  /// The same with a column a load.
  [[nodiscard]] virtual Matrix solve_columns(const Matrix& loads, double tolerance) const {
    return solve(loads.transpose(), tolerance).transpose();
  }

  /// Where each unknown lies in a Batch.
  [[nodiscard]] const std::vector<int>& positions() const { return positions_; }
  /// In place, for `count` loads, which are zero before the position `first`.
  virtual void solve_batch(Batch& batch, Eigen::Index count, int first, double tolerance) const;

  /// The surface unknowns of `solve`.
  [[nodiscard]] virtual Matrix solve_on_surface(const Matrix& loads, double tolerance) const;
  /// The inverse on the surface unknowns. Empty where each of its columns would cost a solve.
  [[nodiscard]] virtual Matrix inverse_on_surface() const { return {}; }

 protected:
  /// The fields of a DoF lie together in a Batch.
  explicit LinearSystem(const SystemMatrix& matrix);
  void set_positions(const std::vector<int>& positions) { positions_ = positions; }

 private:
  std::vector<int> positions_;
  std::vector<int> surface_;
};

/// Factorises the matrix, or sets up multigrid for it.
std::unique_ptr<LinearSystem> make_linear_system(SolverKind solver, const SystemMatrix& matrix, Meter& meter);

}  // namespace tribodamage::solver
