#pragma once

#include <span>
#include <vector>

#include <Eigen/Core>
#include <Eigen/SparseCore>

namespace tribodamage::solver {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using SparseMatrix = Eigen::SparseMatrix<double>;
using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;
/// A force, and its moment about the origin.
using Resultant = Eigen::Vector<double, 6>;
using Triplets = std::vector<Eigen::Triplet<double>>;

/// Of a dense vector or matrix.
template <typename Dense>
std::span<double> values_of(Dense& dense) {
  return {dense.data(), static_cast<std::size_t>(dense.size())};
}

/// Adds a cell's dense matrix at the given global rows and columns.
template <typename Local, typename Rows, typename Columns>
void scatter(Triplets& triplets, const Local& local, const Rows& rows, const Columns& columns) {
  for (int j = 0; j < local.cols(); ++j) {
    for (int i = 0; i < local.rows(); ++i) {
      triplets.emplace_back(rows[i], columns[j], local(i, j));
    }
  }
}

/// Adds a cell's values at its nodes.
template <typename Nodes, typename Values>
void add_at(Eigen::Ref<Vector> sums, const Nodes& nodes, const Values& values) {
  for (Eigen::Index k = 0; const int node : nodes) {
    sums[node] += values[k++];
  }
}

/// The columns in which a row has entries.
inline std::span<const int> columns_in(const SparseRows& matrix, int row) {
  return {matrix.innerIndexPtr() + matrix.outerIndexPtr()[row],
          matrix.innerIndexPtr() + matrix.outerIndexPtr()[row + 1]};
}

inline SparseMatrix sum_triplets(Eigen::Index rows, Eigen::Index columns, const Triplets& triplets) {
  SparseMatrix matrix(rows, columns);
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

/// Clears the rows and columns of the unknowns whose `free` is 0, but for their diagonal.
inline void decouple_prescribed(SparseMatrix& matrix, const Vector& free) {
  matrix.prune([&](Eigen::Index row, Eigen::Index column, double /*value*/) {
    return row == column || (free[row] != 0 && free[column] != 0);
  });
}

}  // namespace tribodamage::solver
