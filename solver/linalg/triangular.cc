#include "solver/linalg/triangular.h"

extern "C" void dtrtri_(  // NOLINT(readability-identifier-naming): LAPACK's name
    const char* triangle, const char* diagonal, const int* size, double* matrix, const int* stride,
    int* status, std::size_t, std::size_t);
extern "C" void dlauum_(  // NOLINT(readability-identifier-naming): LAPACK's name
    const char* triangle, const int* size, double* matrix, const int* stride, int* status, std::size_t);

namespace tribodamage::solver {

Matrix inverse_of_lower(Matrix factor) {
  if (int size = static_cast<int>(factor.rows()), status = 0; size > 0) {
    dtrtri_("L", "N", &size, factor.data(), &size, &status, 1, 1);
  }
  return factor;
}

Matrix gram_of_lower(Matrix factor) {
  if (int size = static_cast<int>(factor.rows()), status = 0; size > 0) {
    dlauum_("L", &size, factor.data(), &size, &status, 1);
  }
  return factor.selfadjointView<Eigen::Lower>();
}

}  // namespace tribodamage::solver
