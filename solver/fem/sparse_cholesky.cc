#include "solver/fem/sparse_cholesky.h"

#include <algorithm>
#include <new>
#include <span>

#include <Eigen/CholmodSupport>
#include <Eigen/LU>

#include "materials/failure.h"

namespace tribodamage::solver {

struct SparseCholesky::Factor {
  cholmod_common common{};
  cholmod_factor* factor = nullptr;

  Factor() {
    cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SUPERNODAL;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_GIVEN;
  }
  ~Factor() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }
  Factor(const Factor&) = delete;
  Factor& operator=(const Factor&) = delete;

  void check() const {
    if (common.status == CHOLMOD_OUT_OF_MEMORY || common.status == CHOLMOD_TOO_LARGE) {
      throw std::bad_alloc();
    }
    if (common.status != CHOLMOD_OK) {
      throw NoConvergence(
          "a body's matrix cannot be factorised: it is free to move, or too slender for its mesh");
    }
  }

  /// Row k of the factor is unknown order()[k].
  [[nodiscard]] std::span<const int> order() const {
    return {static_cast<const int*>(factor->Perm), factor->n};
  }

  Matrix solve(int system, Matrix loads) {
    cholmod_dense view = Eigen::viewAsCholmod(loads);
    cholmod_dense* solution = cholmod_solve(system, factor, &view, &common);
    check();
    loads = Eigen::Map<Matrix>(static_cast<double*>(solution->x), loads.rows(), loads.cols());
    cholmod_free_dense(&solution, &common);
    return loads;
  }

  /// The entries of L at the rows and columns whose `slot` is not negative. A supernode is a dense
  /// column-major panel: its columns are consecutive, and its rows are listed in `s`.
  [[nodiscard]] Matrix block(const std::vector<int>& slot, Eigen::Index size) const {
    const auto* first_column = static_cast<const int*>(factor->super);
    const auto* first_row = static_cast<const int*>(factor->pi);
    const auto* first_value = static_cast<const int*>(factor->px);
    const auto* rows = static_cast<const int*>(factor->s);
    const auto* values = static_cast<const double*>(factor->x);
    Matrix entries = Matrix::Zero(size, size);
    for (std::size_t node = 0; node < factor->nsuper; ++node) {
      const int height = first_row[node + 1] - first_row[node];
      for (int j = 0; j < first_column[node + 1] - first_column[node]; ++j) {
        const int column = slot[first_column[node] + j];
        for (int i = j; column >= 0 && i < height; ++i) {
          if (const int row = slot[rows[first_row[node] + i]]; row >= 0) {
            entries(row, column) = values[first_value[node] + j * height + i];
          }
        }
      }
    }
    return entries;
  }
};

SparseCholesky::SparseCholesky(const SparseMatrix& matrix, std::vector<int> last)
    : factor_(std::make_unique<Factor>()), last_(std::move(last)) {
  cholmod_sparse view = Eigen::viewAsCholmod(matrix.selfadjointView<Eigen::Lower>());
  std::vector<int> group(matrix.rows(), 0);
  for (const int unknown : last_) {
    group[unknown] = 1;
  }
  std::vector<int> order(matrix.rows());
  cholmod_camd(&view, nullptr, 0, group.data(), order.data(), &factor_->common);
  factor_->check();
  factor_->factor = cholmod_analyze_p(&view, order.data(), nullptr, 0, &factor_->common);
  factor_->check();
  cholmod_factorize(&view, factor_->factor, &factor_->common);
  factor_->check();

  // CHOLMOD post-orders the elimination tree, which moves unknowns but changes no entry of L.
  std::vector<int> position(matrix.rows());
  for (int k = 0; const int unknown : factor_->order()) {
    position[unknown] = k++;
  }
  std::vector<int> slot(matrix.rows(), -1);
  for (int k = 0; const int unknown : last_) {
    last_positions_.push_back(position[unknown]);
    slot[position[unknown]] = k++;
  }
  if (!last_.empty()) {
    last_factor_inverse_ = factor_->block(slot, std::ssize(last_)).inverse();
  }
}

SparseCholesky::~SparseCholesky() = default;

Matrix SparseCholesky::solve(const Matrix& loads) const {
  return factor_->solve(CHOLMOD_A, loads);
}

Matrix SparseCholesky::inverse_on_last() const {
  return last_factor_inverse_.transpose() * last_factor_inverse_;
}

Matrix SparseCholesky::solve_on_last(const Matrix& loads) const {
  const std::vector<int> order(factor_->order().begin(), factor_->order().end());
  const Matrix forward = factor_->solve(CHOLMOD_L, loads(order, Eigen::all));
  return last_factor_inverse_.transpose() * Matrix(forward(last_positions_, Eigen::all));
}

}  // namespace tribodamage::solver
