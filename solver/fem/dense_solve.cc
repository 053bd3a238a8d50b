#include "solver/fem/dense_solve.h"

#include <limits>

extern "C" void dgesv_(  // NOLINT(readability-identifier-naming): LAPACK's name
    const int* size, const int* columns, double* matrix, const int* stride, int* pivots, double* right,
    const int* right_stride, int* status);

extern "C" void dtrtri_(  // NOLINT(readability-identifier-naming): LAPACK's name
    const char* triangle, const char* diagonal, const int* size, double* matrix, const int* stride,
    int* status, std::size_t, std::size_t);
extern "C" void dlauum_(  // NOLINT(readability-identifier-naming): LAPACK's name
    const char* triangle, const int* size, double* matrix, const int* stride, int* status, std::size_t);

namespace tribodamage::solver {

Matrix inverse_of_lower(Matrix lower) {
  if (int size = static_cast<int>(lower.rows()), status = 0; size > 0) {
    dtrtri_("L", "N", &size, lower.data(), &size, &status, 1, 1);
  }
  return lower;
}

Matrix gram_of_lower(Matrix lower) {
  if (int size = static_cast<int>(lower.rows()), status = 0; size > 0) {
    dlauum_("L", &size, lower.data(), &size, &status, 1);
  }
  return lower.selfadjointView<Eigen::Lower>();
}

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
