#include "solver/linalg/sparse_lu.h"

#include <new>

#include <Eigen/UmfPackSupport>

#include "materials/base/failure.h"
#include "solver/base/reuse.h"

namespace tribodamage::solver {
namespace {

struct Umfpack {
  explicit Umfpack(const SparseMatrix& given);

  /// With 32-bit indices UMFPACK runs "out of memory" at 2 GB.
  using WideMatrix = Eigen::SparseMatrix<double, Eigen::ColMajor, SuiteSparse_long>;

  WideMatrix matrix;  // Eigen's wrapper keeps a reference to it
  Eigen::UmfPackLU<WideMatrix> lu;
};

Umfpack::Umfpack(const SparseMatrix& given) : matrix(given) {
  lu.umfpackControl()[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  lu.umfpackControl()[UMFPACK_IRSTEP] = 0;
  lu.compute(matrix);
  if (lu.info() != Eigen::Success) {
    if (lu.umfpackFactorizeReturncode() == UMFPACK_ERROR_out_of_memory) {
      throw std::bad_alloc();
    }
    throw NoConvergence("a body's heat matrix is singular: the heat has nowhere to go");
  }
}

}  // namespace

struct SparseLu::Factors {
  std::shared_ptr<const Umfpack> shared;
};

SparseLu::SparseLu(const SparseMatrix& matrix)
    : factors_(std::make_unique<Factors>(reused(
          [](const SparseMatrix& given) { return std::make_shared<const Umfpack>(given); }, matrix))) {}

SparseLu::~SparseLu() = default;

Matrix SparseLu::solve(const Matrix& loads) const {
  return factors_->shared->lu.solve(loads);
}

}  // namespace tribodamage::solver
