#include "solver/fem/sparse_lu.h"

#include <new>

#include <Eigen/UmfPackSupport>

#include "materials/failure.h"

namespace tribodamage::solver {

struct SparseLu::Factors {
  SparseMatrix matrix;  // Eigen's wrapper keeps a reference to it
  Eigen::UmfPackLU<SparseMatrix> lu;
};

SparseLu::SparseLu(const SparseMatrix& matrix) : factors_(std::make_unique<Factors>()) {
  factors_->matrix = matrix;
  auto& lu = factors_->lu;
  lu.umfpackControl()[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  lu.umfpackControl()[UMFPACK_IRSTEP] = 0;
  lu.compute(factors_->matrix);
  if (lu.info() != Eigen::Success) {
    if (lu.umfpackFactorizeReturncode() == UMFPACK_ERROR_out_of_memory) {
      throw std::bad_alloc();
    }
    throw NoConvergence("a body's heat matrix is singular: the heat has nowhere to go");
  }
}

SparseLu::~SparseLu() = default;

Matrix SparseLu::solve(const Matrix& loads) const {
  return factors_->lu.solve(loads);
}

}  // namespace tribodamage::solver
