#include "solver/fem/sparse_cholesky.h"

#include <algorithm>
#include <new>
#include <span>

#include <Eigen/CholmodSupport>
#include <Eigen/LU>
#include <boost/align/aligned_allocator.hpp>

#include "materials/failure.h"
#include "solver/fem/substitution.h"

namespace tribodamage::solver {

using Batch = Eigen::Map<Matrix>;

struct SparseCholesky::Factor {
  cholmod_common common{};
  cholmod_factor* factor = nullptr;

  Factor() {
    cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SUPERNODAL;
    // Supernodes are padded with few zeros, since substitution pays for each of them in every cycle.
    std::ranges::copy(std::array{0U, 8U, 16U}, common.nrelax);
    std::ranges::copy(std::array{0.1, 0.05, 0.02}, common.zrelax);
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

  [[nodiscard]] Supernodes supernodes() const {
    return {factor->nsuper,
            static_cast<const int*>(factor->super),
            static_cast<const int*>(factor->pi),
            static_cast<const int*>(factor->px),
            static_cast<const int*>(factor->s),
            static_cast<const double*>(factor->x)};
  }

  /// Calls `work(batch, first, count)` on the rows of `loads` a few at a time, in the factor's order, after
  /// the forward substitution.
  template <typename Work>
  void for_each_batch(const Matrix& loads, const Work& work) const {
    std::vector<double, boost::alignment::aligned_allocator<double, 64>> storage;  // a cache line
    for (Eigen::Index first = 0; first < loads.rows();) {
      const int width = loads.rows() - first > 2 ? wide_batch : 1;
      const Eigen::Index count = std::min<Eigen::Index>(width, loads.rows() - first);
      storage.assign(width * loads.cols(), 0);
      Batch batch(storage.data(), width, loads.cols());
      for (Eigen::Index k = 0; const int unknown : order()) {
        std::copy_n(&loads(first, unknown), count, &batch(0, k++));
      }
      substitute_forward(supernodes(), width, batch.data());
      work(batch, first, count);
      first += count;
    }
  }

  /// The entries of L at the rows and columns whose `slot` is not negative.
  [[nodiscard]] Matrix block(const std::vector<int>& slot, Eigen::Index size) const {
    const auto [count, first_column, first_row, first_value, rows, values] = supernodes();
    Matrix entries = Matrix::Zero(size, size);
    for (std::size_t node = 0; node < count; ++node) {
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

Matrix SparseCholesky::solve(Matrix loads) const {
  factor_->for_each_batch(loads, [&](Batch& batch, Eigen::Index first, Eigen::Index count) {
    substitute_backward(factor_->supernodes(), static_cast<int>(batch.rows()), batch.data());
    for (Eigen::Index k = 0; const int unknown : factor_->order()) {
      std::copy_n(&batch(0, k++), count, &loads(first, unknown));
    }
  });
  return loads;
}

Matrix SparseCholesky::inverse_on_last() const {
  return last_factor_inverse_.transpose() * last_factor_inverse_;
}

Matrix SparseCholesky::solve_on_last(const Matrix& loads) const {
  Matrix forward(loads.rows(), last_.size());
  factor_->for_each_batch(loads, [&](const Batch& batch, Eigen::Index first, Eigen::Index count) {
    forward.middleRows(first, count) = batch(Eigen::seqN(0, count), last_positions_);
  });
  return forward * last_factor_inverse_;
}

}  // namespace tribodamage::solver
