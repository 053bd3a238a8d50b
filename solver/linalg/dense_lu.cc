#include "solver/linalg/dense_lu.h"

#include <limits>
#include <utility>

extern "C" void dgetrf_(  // NOLINT(readability-identifier-naming): LAPACK's name
    const int* rows, const int* columns, double* matrix, const int* stride, int* pivots, int* status);
extern "C" void dgetrs_(  // NOLINT(readability-identifier-naming): LAPACK's name
    const char* transposed, const int* size, const int* columns, const double* factors, const int* stride,
    const int* pivots, double* right, const int* right_stride, int* status, std::size_t);

namespace tribodamage::solver {

DenseLu::DenseLu(Matrix system) : factors_(std::move(system)), pivots_(factors_.rows()) {
  const auto size = static_cast<int>(factors_.rows());
  dgetrf_(&size, &size, factors_.data(), &size, pivots_.data(), &status_);
}

Matrix DenseLu::solve(Matrix right) const {
  if (status_ != 0) {
    return right.setConstant(std::numeric_limits<double>::quiet_NaN());
  }
  const auto size = static_cast<int>(factors_.rows());
  const int one = 1;
  int status = 0;
  // For a few columns, the blocked solve spends longer packing the factors than using them.
  for (Eigen::Index column = 0; column < right.cols(); ++column) {
    dgetrs_("N", &size, &one, factors_.data(), &size, pivots_.data(), &right(0, column), &size, &status, 1);
  }
  return right;
}

}  // namespace tribodamage::solver
