#include "solver/linalg/sparse_lu.h"

#include <new>

#include <Eigen/UmfPackSupport>

#include "materials/base/failure.h"
#include "solver/base/reuse.h"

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

 private:
  using Indexed = Eigen::SparseMatrix<double, Eigen::ColMajor, Index>;

  Indexed matrix_;  // Eigen's wrapper keeps a reference to it
  Eigen::UmfPackLU<Indexed> lu_;
};

/// 32-bit indices solve faster, but with them UMFPACK runs "out of memory" at 2 GB. A small matrix tries them
/// first.
std::shared_ptr<const LuFactors> lu_factors_of(const SparseMatrix& matrix) {
  constexpr Eigen::Index few_entries = 3'000'000;
  if (matrix.nonZeros() > few_entries) {
    return std::make_shared<const Umfpack<SuiteSparse_long>>(matrix);
  }
  try {
    return std::make_shared<const Umfpack<int>>(matrix);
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
