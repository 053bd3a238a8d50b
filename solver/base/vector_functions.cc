#include "solver/base/vector_functions.h"

#include <cmath>

#include "materials/base/vector_code.h"

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
// glibc declares these only under -ffast-math.
extern "C" double exp(double) noexcept __attribute__((simd("notinbranch")));
extern "C" double log(double) noexcept __attribute__((simd("notinbranch")));
#endif

namespace tribodamage::solver {
namespace {

FOR_EACH_PROCESSOR void take_logarithms(double* values, Eigen::Index count) {
#pragma omp simd
  for (Eigen::Index i = 0; i < count; ++i) {
    values[i] = std::log(values[i]);
  }
}

FOR_EACH_PROCESSOR void take_exponentials(double* values, Eigen::Index count) {
#pragma omp simd
  for (Eigen::Index i = 0; i < count; ++i) {
    values[i] = std::exp(values[i]);
  }
}

}  // namespace

Vector logarithms(Vector values) {
  take_logarithms(values.data(), values.size());
  return values;
}

Vector exponentials(Vector values) {
  take_exponentials(values.data(), values.size());
  return values;
}

}  // namespace tribodamage::solver
