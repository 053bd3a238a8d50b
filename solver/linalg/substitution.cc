#include "solver/linalg/substitution.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "materials/base/vector_code.h"

namespace tribodamage::solver {
namespace {

// In doubles: how far ahead the factor is fetched, and by what steps.
constexpr int fetch_distance = 1024;
constexpr int cache_line = 8;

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

/// Calls `work(j)` for each of a few columns, unrolled likewise.
template <int count, typename Work>
[[gnu::always_inline]] inline void for_each_column(const Work& work) {
#pragma GCC unroll 4
  for (int j = 0; j < count; ++j) {
    work(j);
  }
}

[[gnu::always_inline]] inline bool is_zero(const double* values, int count) {
  std::uint64_t bits = 0;
#pragma GCC unroll 16
  for (int i = 0; i < count; ++i) {
    bits |= std::bit_cast<std::uint64_t>(values[i]);
  }
  return bits << 1U == 0;  // whatever the sign
}

/// Solves for the unknown at a column's entry `diagonal`, and takes it from the rows of the entries `first`
/// to `end`.
[[gnu::always_inline]] inline void eliminate(const int* rows, const double* values, int diagonal, int first,
                                             int end, int width, double* x) {
  if (width == 1) {
    const double solved = x[rows[diagonal]] /= values[diagonal];
#pragma GCC unroll 4
    for (int i = first; i < end; ++i) {
      x[rows[i]] -= values[i] * solved;
    }
    return;
  }
  Lanes solved[wide_batch / 4];  // std::array would drop the type's attributes
  const double inverse = 1 / values[diagonal];
  for_each_group([&](int k) { solved[k] = lanes_of(x, rows[diagonal])[k] *= inverse; });
  for (int i = first; i < end; ++i) {
    Lanes* other = lanes_of(x, rows[i]);
    const double entry = values[i];
    for_each_group([&](int k) { other[k] -= entry * solved[k]; });
  }
}

/// Takes `count` columns at once, from `first` on, so that each row below them is stored only once.
template <int count>
[[gnu::always_inline]] inline void forward(const Supernodes& factor, std::size_t node, int first, int width,
                                           double* x) {
  const Column column = column_of(factor, node, first);
  const int height = column.size + first;
  for (int j = 0; j < count; ++j) {
    eliminate(column.rows, column.values + j * height, j, j + 1, count, width, x);
  }
  if (width == 1) {
    std::array<double, count> solved{};
    for_each_column<count>([&](int j) { solved[j] = x[column.rows[j]]; });
    for (int i = count; i < column.size; ++i) {
      double rest = x[column.rows[i]];
      for_each_column<count>([&](int j) { rest -= column.values[j * height + i] * solved[j]; });
      x[column.rows[i]] = rest;
    }
    return;
  }
  Lanes solved[count][wide_batch / 4];
  for_each_column<count>(
      [&](int j) { for_each_group([&](int k) { solved[j][k] = lanes_of(x, column.rows[j])[k]; }); });
  for (int i = count; i < column.size; ++i) {
    Lanes* other = lanes_of(x, column.rows[i]);
    std::array<double, count> entries{};
    for_each_column<count>([&](int j) { entries[j] = column.values[j * height + i]; });
    for_each_group([&](int k) {
      Lanes rest = other[k];
      for_each_column<count>([&](int j) { rest -= entries[j] * solved[j][k]; });
      other[k] = rest;
    });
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
  int fetched = 0;
  for (std::size_t node = 0; node < factor.count; ++node) {
    const int columns = factor.first_column[node + 1] - factor.first_column[node];
    if (is_zero(x + std::ptrdiff_t{width} * factor.first_column[node], width * columns)) {
      continue;
    }
    const int end = std::min(factor.first_value[node], factor.first_value[factor.count] - fetch_distance) +
                    fetch_distance;
    for (fetched = std::max(fetched, factor.first_value[node]); fetched < end; fetched += cache_line) {
      __builtin_prefetch(factor.values + fetched, 0, 2);
    }
    int first = 0;
    for (; first + 3 <= columns; first += 3) {
      forward<3>(factor, node, first, width, x);
    }
    if (columns - first == 2) {
      forward<2>(factor, node, first, width, x);
    } else if (columns - first == 1) {
      forward<1>(factor, node, first, width, x);
    }
  }
}

FOR_EACH_PROCESSOR void substitute_backward(const Supernodes& factor, int width, double* x) {
  int fetched = factor.first_value[factor.count] - 1;
  for (std::size_t node = factor.count; node-- > 0;) {
    // The processor does not foresee this walk back through memory in short forward runs.
    for (; fetched > std::max(0, factor.first_value[node] - fetch_distance); fetched -= cache_line) {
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

FOR_EACH_PROCESSOR void substitute_both(const CompressedColumns& l, const CompressedColumns& u, int width,
                                        double* x) {
  for (int j = 0; j < l.count; ++j) {
    if (!is_zero(x + std::ptrdiff_t{width} * j, width)) {
      eliminate(l.rows, l.values, l.starts[j], l.starts[j] + 1, l.starts[j + 1], width, x);
    }
  }
  for (int j = u.count - 1; j >= 0; --j) {
    const int diagonal = u.starts[j + 1] - 1;
    eliminate(u.rows, u.values, diagonal, u.starts[j], diagonal, width, x);
  }
}

}  // namespace tribodamage::solver
