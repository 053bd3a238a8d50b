#pragma once

#include <cstddef>

// Substitution for several loads side by side. In 2D most supernodes are tiny, and CHOLMOD's own solve spends
// its time calling BLAS on them. UMFPACK's takes one load at a time.
namespace tribodamage::solver {

/// A supernode is a dense column-major panel of L. Its columns are consecutive, and its rows are listed.
struct Supernodes {
  std::size_t count = 0;
  const int* first_column = nullptr;
  const int* first_row = nullptr;
  const int* first_value = nullptr;
  const int* rows = nullptr;
  const double* values = nullptr;
};

/// A triangular factor by columns, each with rising rows and with its diagonal.
struct CompressedColumns {
  int count = 0;
  const int* starts = nullptr;
  const int* rows = nullptr;
  const double* values = nullptr;
};

inline constexpr int wide_batch = 16;

/// `x` holds `width` values for each unknown, where `width` is 1 or `wide_batch`. Solves L y = x in place.
/// It skips what a load near the end of the order does not reach.
void substitute_forward(const Supernodes& factor, int width, double* x);

/// Solves Lᵀ y = x in place.
void substitute_backward(const Supernodes& factor, int width, double* x);

/// Solves L U y = x in place.
void substitute_both(const CompressedColumns& l, const CompressedColumns& u, int width, double* x);

}  // namespace tribodamage::solver
