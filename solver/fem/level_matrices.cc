#include "solver/fem/level_matrices.h"

#include <algorithm>
#include <type_traits>
#include <utility>

namespace tribodamage::solver {
namespace {

static_assert(std::is_same_v<PetscInt, int> && std::is_same_v<PetscScalar, double>);

/// Bounds on the entries of each row: in the columns of the row's own rank, and in the others.
class RowLengths {
 public:
  explicit RowLengths(const Level& level) : level_(level), lengths_(Matrix::Zero(2, level.size())) {}

  /// The columns that this rank adds to a row.
  void count(int row, std::span<const int> columns) {
    const auto end = std::ranges::upper_bound(level_.starts, row);
    for (const int column : columns) {
      ++lengths_(column >= *std::prev(end) && column < *end ? 0 : 1, row);
    }
  }

  /// With a block of `fields` by `fields` for each entry.
  void create(OwnedMatrix& matrix, const Levels& levels, int fields, MatType type) {
    levels.ranks.add_up(values_of(lengths_));
    const int own = levels.end(level_) - levels.first(level_);
    const auto of_own = lengths_.middleCols(levels.first(level_), own);
    const Eigen::VectorXi near = of_own.row(0).cwiseMin(own).cast<int>();
    const Eigen::VectorXi far = of_own.row(1).cwiseMin(level_.size() - own).cast<int>();
    check(MatCreate(petsc_communicator(levels.ranks), matrix.place()));
    check(MatSetSizes(matrix.get(), fields * own, fields * own, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(matrix.get(), type));
    check(MatXAIJSetPreallocation(matrix.get(), fields, near.data(), far.data(), near.data(), far.data()));
  }

 private:
  const Level& level_;
  Matrix lengths_;
};

void assemble(Mat matrix, const Ranks& ranks) {
  ranks.agree();
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
}

std::span<const int> columns_in(const SparseRows& matrix, int row) {
  return {matrix.innerIndexPtr() + matrix.outerIndexPtr()[row],
          matrix.innerIndexPtr() + matrix.outerIndexPtr()[row + 1]};
}

/// Calls `visit(coarse node, weight)`.
template <typename Visit>
void for_each_corner(const Levels& levels, const Eigen::Ref<const Vector>& free, int fine,
                     const Visit& visit) {
  const int node = levels.fine.nodes[fine];
  for (SparseRows::InnerIterator entry(levels.coarse.to_mesh, node); entry; ++entry) {
    if (const int corner = levels.coarse.nodes[entry.index()];
        corner == node || free[node] * free[corner] != 0) {
      visit(entry.index(), entry.value());
    }
  }
}

}  // namespace

CellSum::CellSum(OwnedMatrix& sum, const Levels& levels, const Level& level, const Vector& free,
                 const std::vector<std::span<const int>>& cells, bool keeps_half)
    : levels_(levels),
      level_(level),
      free_(free),
      fields_(static_cast<int>(free.size() / level.to_mesh.rows())) {
  Triplets touches;
  for (int cell = 0; const std::span<const int> nodes : cells) {
    find_sources(nodes);
    std::ranges::for_each(sources_, [&](int source) { touches.emplace_back(cell, source, 1); });
    ++cell;
  }
  const SparseMatrix by_node = sum_triplets(std::ssize(cells), level.size(), touches);
  const SparseRows by_cell = by_node;
  RowLengths lengths(level);
  std::vector<int> last_seen(level.size(), -1);
  std::vector<int> columns;
  for (int row = 0; row < level.size(); ++row) {
    columns.clear();
    for (SparseMatrix::InnerIterator cell(by_node, row); cell; ++cell) {
      for (const int column : columns_in(by_cell, cell.index())) {
        if ((column >= row || !keeps_half) && std::exchange(last_seen[column], row) != row) {
          columns.push_back(column);
        }
      }
    }
    lengths.count(row, columns);
  }
  lengths.create(sum, levels, fields_, keeps_half ? MATSBAIJ : MATAIJ);
  sum_ = sum.get();
  if (keeps_half) {
    check(MatSetOption(sum_, MAT_IGNORE_LOWER_TRIANGULAR, PETSC_TRUE));
  }
}

void CellSum::find_sources(std::span<const int> nodes) {
  sources_.clear();
  for (const int node : nodes) {
    std::ranges::copy(columns_in(level_.to_mesh, node), std::back_inserter(sources_));
  }
  std::ranges::sort(sources_);
  sources_.erase(std::ranges::unique(sources_).begin(), sources_.end());
}

void CellSum::add(std::span<const int> nodes, const Matrix& local) {
  find_sources(nodes);
  const Eigen::Index size = fields_ * std::ssize(sources_);
  // Wᵀ K W, where W takes the level's values to the cell's.
  const auto times_weights = [&](const Matrix& factor, Matrix& product) {
    product.setZero(factor.rows(), size);
    const Eigen::Index run = fields_ * factor.rows();
    for (Eigen::Index k = 0; const int node : nodes) {
      for (SparseRows::InnerIterator entry(level_.to_mesh, node); entry; ++entry) {
        const auto place = std::ranges::lower_bound(sources_, entry.index()) - sources_.begin();
        Vector::Map(product.data() + place * run, run) +=
            entry.value() * Vector::Map(factor.data() + k * run, run);
      }
      ++k;
    }
  };
  times_weights(local, half_done_);
  times_weights(half_done_.transpose(), condensed_);
  for (Eigen::Index k = 0; k < size; ++k) {
    if (free_[k % fields_ * level_.to_mesh.rows() + level_.nodes[sources_[k / fields_]]] == 0) {
      const double diagonal = condensed_(k, k);
      condensed_.row(k).setZero();
      condensed_.col(k).setZero();
      condensed_(k, k) = diagonal;
    }
  }
  const auto count = static_cast<int>(sources_.size());
  check(MatSetValuesBlocked(sum_, count, sources_.data(), count, sources_.data(), condensed_.data(),
                            ADD_VALUES));
}

void CellSum::finish() {
  assemble(sum_, levels_.ranks);
  check(MatSetOption(sum_, MAT_SYMMETRIC, PETSC_TRUE));
}

void sum_parts(OwnedMatrix& sum, const Levels& levels, const Level& level, const SparseRows& part) {
  RowLengths lengths(level);
  for (int row = 0; row < level.size(); ++row) {
    lengths.count(row, columns_in(part, row));
  }
  lengths.create(sum, levels, 1, MATAIJ);
  for (int row = 0; row < level.size(); ++row) {
    if (const std::span<const int> columns = columns_in(part, row); !columns.empty()) {
      check(MatSetValues(sum.get(), 1, &row, static_cast<int>(columns.size()), columns.data(),
                         part.valuePtr() + part.outerIndexPtr()[row], ADD_VALUES));
    }
  }
  assemble(sum.get(), levels.ranks);
}

SparseRows prolongation(const Levels& levels, const Eigen::Ref<const Vector>& free) {
  SparseRows matrix(levels.fine.size(), levels.coarse.size());
  matrix.reserve(levels.coarse.to_mesh.nonZeros());
  for (int row = 0; row < levels.fine.size(); ++row) {
    matrix.startVec(row);
    for_each_corner(levels, free, row,
                    [&](int corner, double weight) { matrix.insertBack(row, corner) = weight; });
  }
  matrix.finalize();
  return matrix;
}

void make_prolongation(OwnedMatrix& made, const Levels& levels, const Vector& free) {
  const Eigen::Index nodes = levels.fine.to_mesh.rows();
  const auto fields = static_cast<int>(free.size() / nodes);
  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> weights;
  for (int row = fields * levels.first(levels.fine); row < fields * levels.end(levels.fine); ++row) {
    for_each_corner(levels, free.segment(row % fields * nodes, nodes), row / fields,
                    [&](int corner, double weight) {
                      columns.push_back(fields * corner + row % fields);
                      weights.push_back(weight);
                    });
    starts.push_back(static_cast<int>(columns.size()));
  }
  check(MatCreate(petsc_communicator(levels.ranks), made.place()));
  check(MatSetSizes(made.get(), static_cast<int>(starts.size()) - 1,
                    fields * (levels.end(levels.coarse) - levels.first(levels.coarse)), PETSC_DETERMINE,
                    PETSC_DETERMINE));
  check(MatSetType(made.get(), MATAIJ));
  // Only the call for the matrix's own type does anything.
  check(MatSeqAIJSetPreallocationCSR(made.get(), starts.data(), columns.data(), weights.data()));
  check(MatMPIAIJSetPreallocationCSR(made.get(), starts.data(), columns.data(), weights.data()));
}

}  // namespace tribodamage::solver
