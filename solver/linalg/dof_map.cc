#include "solver/linalg/dof_map.h"

#include <algorithm>
#include <numeric>

namespace tribodamage::solver {

DofLevel::DofLevel(const SparseRows& closed, const std::vector<int>& owners, int ranks)
    : starts(ranks + 1, 0) {
  const auto count = static_cast<int>(closed.rows());
  for (int entry = 0; entry < count; ++entry) {
    if (const auto terms = columns_in(closed, entry); terms.size() == 1 && terms.front() == entry) {
      places.push_back(entry);
      ++starts[owners[entry] + 1];
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::ranges::stable_sort(places, {}, [&](int entry) { return owners[entry]; });
  is_identity = size() == count && std::ranges::is_sorted(places);
  std::vector<int> numbers(count);
  for (int number = 0; const int entry : places) {
    numbers[entry] = number++;
  }
  Triplets terms;
  terms.reserve(closed.nonZeros());
  for (int entry = 0; entry < count; ++entry) {
    for (SparseRows::InnerIterator term(closed, entry); term; ++term) {
      terms.emplace_back(entry, numbers[term.index()], term.value());
    }
  }
  spread = sum_triplets(count, size(), terms);
}

SparseMatrix DofMap::positive_spread() const {
  SparseMatrix positive = spread;
  positive.prune([](Eigen::Index, Eigen::Index, double weight) { return weight > 0; });
  // Eigen would copy a diagonal that is an expression once for every column.
  const Vector scales = (positive * Vector::Ones(size())).cwiseInverse();
  return scales.asDiagonal() * positive;
}

}  // namespace tribodamage::solver
