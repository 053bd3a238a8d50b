#include "solver/linalg/sparse_lu.h"

#include <algorithm>
#include <new>
#include <vector>

#include <Eigen/UmfPackSupport>

#include "materials/base/failure.h"
#include "solver/base/reuse.h"
#include "solver/linalg/sparse_cholesky.h"
#include "solver/linalg/substitution.h"

namespace tribodamage::solver {
namespace {

struct LuFactors {
  virtual ~LuFactors() = default;
  [[nodiscard]] virtual Matrix solve(const Matrix& loads) const = 0;
};

template <typename Index>
class Umfpack final : public LuFactors {
 public:
  explicit Umfpack(const SparseMatrix& given) : matrix_(given) {
    lu_.umfpackControl()[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    lu_.umfpackControl()[UMFPACK_IRSTEP] = 0;
    lu_.compute(matrix_);
    if (lu_.info() != Eigen::Success) {
      if (lu_.umfpackFactorizeReturncode() == UMFPACK_ERROR_out_of_memory) {
        throw std::bad_alloc();
      }
      throw NoConvergence("a body's heat matrix is singular: the heat has nowhere to go");
    }
  }

  [[nodiscard]] Matrix solve(const Matrix& loads) const override { return lu_.solve(loads); }

  /// UMFPACK's own object.
  [[nodiscard]] void* numeric() const { return lu_.m_numeric; }

 private:
  using Indexed = Eigen::SparseMatrix<double, Eigen::ColMajor, Index>;
  struct Wrapper : Eigen::UmfPackLU<Indexed> {
    using Eigen::UmfPackLU<Indexed>::m_numeric;
  };

  Indexed matrix_;  // Eigen's wrapper keeps a reference to it
  Wrapper lu_;
};

struct LuSizes {
  explicit LuSizes(const Umfpack<int>& factors) {
    int columns = 0;
    int diagonal = 0;
    umfpack_di_get_lunz(&lower_entries, &upper_entries, &rows, &columns, &diagonal, factors.numeric());
  }

  int lower_entries = 0;
  int upper_entries = 0;
  int rows = 0;
};

/// A copy of the factors L U = P R A Q, where R scales the rows, to solve several loads side by side.
class CopiedLu final : public LuFactors {
 public:
  CopiedLu(const Umfpack<int>& factors, const LuSizes& sizes)
      : upper_(sizes.rows, sizes.rows), rows_(sizes.rows), columns_(sizes.rows), scales_(sizes.rows) {
    SparseRows by_rows(sizes.rows, sizes.rows);
    by_rows.resizeNonZeros(sizes.lower_entries);
    upper_.resizeNonZeros(sizes.upper_entries);
    int multiplies = 0;
    if (umfpack_di_get_numeric(by_rows.outerIndexPtr(), by_rows.innerIndexPtr(), by_rows.valuePtr(),
                               upper_.outerIndexPtr(), upper_.innerIndexPtr(), upper_.valuePtr(),
                               rows_.data(), columns_.data(), nullptr, &multiplies, scales_.data(),
                               factors.numeric()) != UMFPACK_OK) {
      throw std::bad_alloc();
    }
    lower_ = by_rows;
    if (multiplies == 0) {
      scales_ = scales_.cwiseInverse();
    }
  }

  [[nodiscard]] Matrix solve(const Matrix& loads) const override {
    Matrix solved(loads.rows(), loads.cols());
    Batch batch;
    for (Eigen::Index first = 0; first < loads.cols(); first += batch.width()) {
      batch.reset(loads.cols() - first, loads.rows());
      const Eigen::Index count = std::min<Eigen::Index>(batch.width(), loads.cols() - first);
      for (Eigen::Index k = 0; const int row : rows_) {
        Vector::Map(batch.at(k++), count) = scales_[row] * loads.row(row).segment(first, count);
      }
      substitute_both(columns_of(lower_), columns_of(upper_), batch.width(), batch.at(0));
      for (Eigen::Index k = 0; const int unknown : columns_) {
        solved.row(unknown).segment(first, count) = Vector::Map(batch.at(k++), count);
      }
    }
    return solved;
  }

 private:
  [[nodiscard]] static CompressedColumns columns_of(const SparseMatrix& factor) {
    return {static_cast<int>(factor.cols()), factor.outerIndexPtr(), factor.innerIndexPtr(),
            factor.valuePtr()};
  }

  SparseMatrix lower_;
  SparseMatrix upper_;
  std::vector<int> rows_;     ///< P
  std::vector<int> columns_;  ///< Q
  Vector scales_;             ///< R
};

/// Large factors stay with UMFPACK, as they would be held twice while they are copied.
std::shared_ptr<const LuFactors> copied_if_small(const std::shared_ptr<const Umfpack<int>>& factors) {
  constexpr int most_entries = 2'000'000;
  if (const LuSizes sizes(*factors); std::max(sizes.lower_entries, sizes.upper_entries) <= most_entries) {
    return std::make_shared<const CopiedLu>(*factors, sizes);
  }
  return factors;
}

/// 32-bit indices solve faster, but with them UMFPACK runs "out of memory" at 2 GB. A small matrix tries them
/// first.
std::shared_ptr<const LuFactors> lu_factors_of(const SparseMatrix& matrix) {
  constexpr Eigen::Index few_entries = 3'000'000;
  if (matrix.nonZeros() > few_entries) {
    return std::make_shared<const Umfpack<SuiteSparse_long>>(matrix);
  }
  try {
    return copied_if_small(std::make_shared<const Umfpack<int>>(matrix));
  } catch (const std::bad_alloc&) {
    return std::make_shared<const Umfpack<SuiteSparse_long>>(matrix);
  }
}

}  // namespace

struct SparseLu::Factors {
  std::shared_ptr<const LuFactors> shared;
};

SparseLu::SparseLu(const SparseMatrix& matrix)
    : factors_(std::make_unique<Factors>(
          reused([](const SparseMatrix& given) { return lu_factors_of(given); }, matrix))) {}

SparseLu::~SparseLu() = default;

Matrix SparseLu::solve(const Matrix& loads) const {
  return factors_->shared->solve(loads);
}

}  // namespace tribodamage::solver
