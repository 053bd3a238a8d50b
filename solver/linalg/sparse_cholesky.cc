#include "solver/linalg/sparse_cholesky.h"

#include <algorithm>
#include <mutex>
#include <new>
#include <span>

#include <Eigen/CholmodSupport>

#include "materials/base/failure.h"
#include "solver/base/reuse.h"
#include "solver/linalg/library_threads.h"
#include "solver/linalg/substitution.h"
#include "solver/linalg/triangular.h"

namespace tribodamage::solver {

namespace {

/// METIS has one random state for the whole process, and each ordering must repeat.
std::mutex& metis_mutex() {
  static std::mutex mutex;
  return mutex;
}

struct Cholmod {
  cholmod_common common{};
  cholmod_factor* factor = nullptr;

  Cholmod() {
    cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SUPERNODAL;
    // Supernodes are padded with few zeros, since substitution pays for each of them in every cycle.
    std::ranges::copy(std::array{0U, 8U, 16U}, common.nrelax);
    std::ranges::copy(std::array{0.1, 0.05, 0.02}, common.zrelax);
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_GIVEN;
  }
  ~Cholmod() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;

  void check() const {
    if (common.status == CHOLMOD_OUT_OF_MEMORY || common.status == CHOLMOD_TOO_LARGE) {
      throw std::bad_alloc();
    }
    if (common.status != CHOLMOD_OK) {
      throw NoConvergence(
          "a body's matrix cannot be factorised: it is free to move, or too slender for its mesh");
    }
  }
};

std::shared_ptr<const Cholmod> factorised(const SparseMatrix& matrix, const std::vector<int>& node_order,
                                          const std::vector<int>& last) {
  const SerialOpenMp serial;  // CHOLMOD would start a team for each small block
  const auto made = std::make_shared<Cholmod>();
  cholmod_sparse view = Eigen::viewAsCholmod(matrix.selfadjointView<Eigen::Lower>());
  std::vector<int> slot(matrix.rows(), -1);
  for (int k = 0; const int unknown : last) {
    slot[unknown] = k++;
  }
  std::vector<int> order;
  if (node_order.empty()) {
    order.resize(matrix.rows());
    const std::scoped_lock lock(metis_mutex());
    cholmod_metis(&view, nullptr, 0, 0, order.data(), &made->common);
    made->check();
    std::erase_if(order, [&](int unknown) { return slot[unknown] >= 0; });
  }
  for (const int node : node_order) {
    for (int unknown = node; unknown < matrix.rows(); unknown += static_cast<int>(node_order.size())) {
      if (slot[unknown] < 0) {
        order.push_back(unknown);
      }
    }
  }
  order.insert(order.end(), last.begin(), last.end());
  made->factor = cholmod_analyze_p(&view, order.data(), nullptr, 0, &made->common);
  made->check();
  view.stype = 1;  // CHOLMOD copies an upper triangle once, and a lower one twice
  cholmod_factorize(&view, made->factor, &made->common);
  made->check();
  return made;
}

}  // namespace

void Batch::reset(Eigen::Index count, Eigen::Index unknowns) {
  width_ = count > 1 ? wide_batch : 1;
  values_.assign(width_ * unknowns, 0);
}

struct SparseCholesky::Factor {
  std::shared_ptr<const Cholmod> shared;
  const cholmod_factor* factor = shared->factor;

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
    Batch batch;
    for (Eigen::Index first = 0; first < loads.rows(); first += batch.width()) {
      batch.reset(loads.rows() - first, loads.cols());
      const Eigen::Index count = std::min<Eigen::Index>(batch.width(), loads.rows() - first);
      for (Eigen::Index k = 0; const int unknown : order()) {
        std::copy_n(&loads(first, unknown), count, batch.at(k++));
      }
      substitute_forward(supernodes(), batch.width(), batch.at(0));
      work(batch, first, count);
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

SparseCholesky::SparseCholesky(const SparseMatrix& matrix, const std::vector<int>& node_order,
                               std::vector<int> last)
    : factor_(std::make_unique<Factor>(
          reused([](const auto&... given) { return factorised(given...); }, matrix, node_order, last))),
      last_(std::move(last)),
      positions_(matrix.rows()) {
  // CHOLMOD post-orders the elimination tree, which moves unknowns but changes no entry of L.
  for (int k = 0; const int unknown : factor_->order()) {
    positions_[unknown] = k++;
  }
  std::vector<int> slot(matrix.rows(), -1);
  std::ranges::transform(last_, std::back_inserter(last_positions_),
                         [&](int unknown) { return positions_[unknown]; });
  std::ranges::sort(last_positions_);
  for (int k = 0; const int position : last_positions_) {
    slot[position] = k++;
  }
  std::ranges::transform(last_, std::back_inserter(ranks_),
                         [&](int unknown) { return slot[positions_[unknown]]; });
  last_factor_inverse_ = inverse_of_lower(factor_->block(slot, std::ssize(last_)));
}

SparseCholesky::~SparseCholesky() = default;

void SparseCholesky::solve(Batch& batch, int first) const {
  const Supernodes all = factor_->supernodes();
  const auto skipped =
      std::upper_bound(all.first_column, all.first_column + all.count, first) - all.first_column - 1;
  substitute_forward({all.count - skipped, all.first_column + skipped, all.first_row + skipped,
                      all.first_value + skipped, all.rows, all.values},
                     batch.width(), batch.at(0));
  substitute_backward(all, batch.width(), batch.at(0));
}

Matrix SparseCholesky::solve(Matrix loads) const {
  factor_->for_each_batch(loads, [&](Batch& batch, Eigen::Index first, Eigen::Index count) {
    substitute_backward(factor_->supernodes(), batch.width(), batch.at(0));
    for (Eigen::Index k = 0; const int unknown : factor_->order()) {
      std::copy_n(batch.at(k++), count, &loads(first, unknown));
    }
  });
  return loads;
}

Matrix SparseCholesky::inverse_on_last() const {
  return gram_of_lower(last_factor_inverse_)(ranks_, ranks_);
}

Matrix SparseCholesky::solve_on_last(const Matrix& loads) const {
  Matrix forward(loads.rows(), last_.size());
  factor_->for_each_batch(loads, [&](const Batch& batch, Eigen::Index first, Eigen::Index count) {
    for (Eigen::Index k = 0; const int position : last_positions_) {
      std::copy_n(batch.at(position), count, &forward(first, k++));
    }
  });
  return Matrix(forward * last_factor_inverse_)(Eigen::all, ranks_);
}

}  // namespace tribodamage::solver
