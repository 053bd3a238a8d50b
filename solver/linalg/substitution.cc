#include "solver/linalg/substitution.h"

#include <algorithm>
#include <array>

#include "materials/base/vector_code.h"

namespace tribodamage::solver {
namespace {

/// One column of L, from its diagonal down.
struct Column {
  const int* rows;
  const double* values;
  int size;
};

[[gnu::always_inline]] inline Column column_of(const Supernodes& factor, std::size_t node, int j) {
  const int height = factor.first_row[node + 1] - factor.first_row[node];
  return {factor.rows + factor.first_row[node] + j,
          factor.values + factor.first_value[node] + j * (height + 1), height - j};
}

/// Four loads side by side, at any address of a double.
using Lanes [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;

/// Calls `work(k)` for each group of four loads, unrolled so that sums stay in registers.
template <typename Work>
[[gnu::always_inline]] inline void for_each_group(const Work& work) {
#pragma GCC unroll 4
  for (int k = 0; k < wide_batch / 4; ++k) {
    work(k);
  }
}

[[gnu::always_inline]] inline Lanes* lanes_of(double* x, int unknown) {
  return reinterpret_cast<Lanes*>(x + std::ptrdiff_t{wide_batch} * unknown);
}

[[gnu::always_inline]] inline void forward_one(const Column& column, double* x) {
  const double solved = x[column.rows[0]] /= column.values[0];
  for (int i = 1; i < column.size && solved != 0; ++i) {
    x[column.rows[i]] -= column.values[i] * solved;
  }
}

[[gnu::always_inline]] inline void forward_wide(const Column& column, double* x) {
  const double* first = x + std::ptrdiff_t{wide_batch} * column.rows[0];
  if (std::all_of(first, first + wide_batch, [](double value) { return value == 0; })) {
    return;
  }
  Lanes solved[wide_batch / 4];  // std::array would drop the type's attributes
  for_each_group([&](int k) { solved[k] = lanes_of(x, column.rows[0])[k] *= 1 / column.values[0]; });
  for (int i = 1; i < column.size; ++i) {
    Lanes* other = lanes_of(x, column.rows[i]);
    const double entry = column.values[i];
    for_each_group([&](int k) { other[k] -= entry * solved[k]; });
  }
}

[[gnu::always_inline]] inline void backward_one(const Column& column, double* x) {
  std::array<double, 4> sums{};  // four, so that no addition waits for the one before
  int i = 1;
  for (; i + 4 <= column.size; i += 4) {
    for_each_group([&](int k) { sums[k] += column.values[i + k] * x[column.rows[i + k]]; });
  }
  for (; i < column.size; ++i) {
    sums[0] += column.values[i] * x[column.rows[i]];
  }
  x[column.rows[0]] = (x[column.rows[0]] - (sums[0] + sums[1]) - (sums[2] + sums[3])) / column.values[0];
}

/// Takes `count` columns at once, from `first` on, so that each row below them is loaded only once.
template <int count>
[[gnu::always_inline]] inline void backward_wide(const Supernodes& factor, std::size_t node, int first,
                                                 double* x) {
  const Column column = column_of(factor, node, first);
  const int height = column.size + first;
  Lanes sum[count][wide_batch / 4] = {};
  for (int i = count; i < column.size; ++i) {
    const Lanes* other = lanes_of(x, column.rows[i]);
    for_each_group([&](int k) {
#pragma GCC unroll 3
      for (int j = 0; j < count; ++j) {
        sum[j][k] += column.values[j * height + i] * other[k];
      }
    });
  }
#pragma GCC unroll 3
  for (int j = count - 1; j >= 0; --j) {
    const double* values = column.values + j * height;
    for (int i = j + 1; i < count; ++i) {
      for_each_group([&](int k) { sum[j][k] += values[i] * lanes_of(x, column.rows[i])[k]; });
    }
    Lanes* own = lanes_of(x, column.rows[j]);
    for_each_group([&](int k) { own[k] = (own[k] - sum[j][k]) * (1 / values[j]); });
  }
}

}  // namespace

FOR_EACH_PROCESSOR void substitute_forward(const Supernodes& factor, int width, double* x) {
  for (std::size_t node = 0; node < factor.count; ++node) {
    for (int j = 0; j < factor.first_column[node + 1] - factor.first_column[node]; ++j) {
      width == 1 ? forward_one(column_of(factor, node, j), x) : forward_wide(column_of(factor, node, j), x);
    }
  }
}

FOR_EACH_PROCESSOR void substitute_backward(const Supernodes& factor, int width, double* x) {
  int fetched = factor.first_value[factor.count] - 1;
  for (std::size_t node = factor.count; node-- > 0;) {
    // The processor does not foresee this walk back through memory in short forward runs.
    constexpr int ahead = 1024;
    constexpr int cache_line = 8;
    for (; fetched > std::max(0, factor.first_value[node] - ahead); fetched -= cache_line) {
      __builtin_prefetch(factor.values + fetched, 0, 2);
    }
    int left = factor.first_column[node + 1] - factor.first_column[node];
    for (; width > 1 && left >= 3; left -= 3) {
      backward_wide<3>(factor, node, left - 3, x);
    }
    while (left-- > 0) {
      width == 1 ? backward_one(column_of(factor, node, left), x) : backward_wide<1>(factor, node, left, x);
    }
  }
}

}  // namespace tribodamage::solver
