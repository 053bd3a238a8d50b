#include "solver/fem/dense_solve.h"

#include <limits>

extern "C" void dgesv_(  // NOLINT(readability-identifier-naming): LAPACK's name
    const int* size, const int* columns, double* matrix, const int* stride, int* pivots, double* right,
    const int* right_stride, int* status);

namespace tribodamage::solver {

Vector solve_dense(Matrix& system, Vector right) {
  const auto size = static_cast<int>(system.rows());
  const int columns = 1;
  std::vector<int> pivots(size);
  int status = 0;
  dgesv_(&size, &columns, system.data(), &size, pivots.data(), right.data(), &size, &status);
  if (status != 0) {
    right.setConstant(std::numeric_limits<double>::quiet_NaN());
  }
  return right;
}

}  // namespace tribodamage::solver
