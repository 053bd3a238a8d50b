#include "solver/linalg/level_matrices.h"

#include <algorithm>
#include <type_traits>
#include <utility>

namespace tribodamage::solver {
namespace {

static_assert(std::is_same_v<PetscInt, int> && std::is_same_v<PetscScalar, double>);

/// Bounds on the entries of each row: in the columns of the row's own rank, and in the others.
class RowLengths {
 public:
  explicit RowLengths(const DofLevel& level) : level_(level), lengths_(Matrix::Zero(2, level.size())) {}

  /// The columns that this rank adds to a row.
  void count(int row, std::span<const int> columns) {
    const auto end = std::ranges::upper_bound(level_.starts, row);
    for (const int column : columns) {
      ++lengths_(column >= *std::prev(end) && column < *end ? 0 : 1, row);
    }
  }

  /// With a block of `fields` by `fields` for each entry.
  void create(OwnedMatrix& matrix, const DofMap& dofs, int fields, MatType type) {
    dofs.ranks.add_up(values_of(lengths_));
    const int own = dofs.end_owned(level_) - dofs.first_owned(level_);
    const auto of_own = lengths_.middleCols(dofs.first_owned(level_), own);
    const Eigen::VectorXi near = of_own.row(0).cwiseMin(own).cast<int>();
    const Eigen::VectorXi far = of_own.row(1).cwiseMin(level_.size() - own).cast<int>();
    check(MatCreate(petsc_communicator(dofs.ranks), matrix.place()));
    check(MatSetSizes(matrix.get(), fields * own, fields * own, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(matrix.get(), type));
    check(MatXAIJSetPreallocation(matrix.get(), fields, near.data(), far.data(), near.data(), far.data()));
  }

 private:
  const DofLevel& level_;
  Matrix lengths_;
};

void assemble(Mat matrix, const Ranks& ranks) {
  ranks.agree();
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
}

/// Calls `visit(vertex, weight)`.
template <typename Visit>
void for_each_vertex(const DofMap& dofs, const Eigen::Ref<const Vector>& free, int fine, const Visit& visit) {
  for (SparseRows::InnerIterator entry(dofs.linear.spread, fine); entry; ++entry) {
    if (const int vertex = dofs.linear.places[entry.index()];
        vertex == fine || free[fine] * free[vertex] != 0) {
      visit(entry.index(), entry.value());
    }
  }
}

}  // namespace

CellSum::CellSum(OwnedMatrix& sum, const DofMap& dofs, const DofLevel& level, Matrix free,
                 const CellList& cells, bool keeps_half)
    : ranks_(dofs.ranks), free_(std::move(free)) {
  RowLengths lengths(level);
  for (int row = 0; const std::vector<int>& columns : couplings_of(cells, level.size())) {
    lengths.count(row,
                  {keeps_half ? std::ranges::lower_bound(columns, row) : columns.begin(), columns.end()});
    ++row;
  }
  lengths.create(sum, dofs, static_cast<int>(free_.cols()), keeps_half ? MATSBAIJ : MATAIJ);
  sum_ = sum.get();
  if (keeps_half) {
    check(MatSetOption(sum_, MAT_IGNORE_LOWER_TRIANGULAR, PETSC_TRUE));
  }
}

void CellSum::add(std::span<const int> numbers, const Matrix& local) {
  decoupled_ = local;
  for (Eigen::Index k = 0; k < local.rows(); ++k) {
    if (free_(numbers[k / free_.cols()], k % free_.cols()) == 0) {
      decoupled_.row(k).setZero();
      decoupled_.col(k).setZero();
      decoupled_(k, k) = local(k, k);
    }
  }
  const auto count = static_cast<int>(numbers.size());
  check(
      MatSetValuesBlocked(sum_, count, numbers.data(), count, numbers.data(), decoupled_.data(), ADD_VALUES));
}

void CellSum::finish() {
  assemble(sum_, ranks_);
  check(MatSetOption(sum_, MAT_SYMMETRIC, PETSC_TRUE));
}

void sum_parts(OwnedMatrix& sum, const DofMap& dofs, const DofLevel& level, const SparseRows& part) {
  RowLengths lengths(level);
  for (int row = 0; row < level.size(); ++row) {
    lengths.count(row, columns_in(part, row));
  }
  lengths.create(sum, dofs, 1, MATAIJ);
  for (int row = 0; row < level.size(); ++row) {
    if (const std::span<const int> columns = columns_in(part, row); !columns.empty()) {
      check(MatSetValues(sum.get(), 1, &row, static_cast<int>(columns.size()), columns.data(),
                         part.valuePtr() + part.outerIndexPtr()[row], ADD_VALUES));
    }
  }
  assemble(sum.get(), dofs.ranks);
}

SparseRows prolongation(const DofMap& dofs, const Eigen::Ref<const Vector>& free) {
  SparseRows matrix(dofs.size(), dofs.linear.size());
  matrix.reserve(dofs.linear.spread.nonZeros());
  for (int row = 0; row < dofs.size(); ++row) {
    matrix.startVec(row);
    for_each_vertex(dofs, free, row,
                    [&](int vertex, double weight) { matrix.insertBack(row, vertex) = weight; });
  }
  matrix.finalize();
  return matrix;
}

void make_prolongation(OwnedMatrix& made, const DofMap& dofs, const Vector& free) {
  const Eigen::Index size = dofs.size();
  const auto fields = static_cast<int>(free.size() / size);
  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> weights;
  for (int row = fields * dofs.first_owned(dofs); row < fields * dofs.end_owned(dofs); ++row) {
    for_each_vertex(dofs, free.segment(row % fields * size, size), row / fields,
                    [&](int vertex, double weight) {
                      columns.push_back(fields * vertex + row % fields);
                      weights.push_back(weight);
                    });
    starts.push_back(static_cast<int>(columns.size()));
  }
  check(MatCreate(petsc_communicator(dofs.ranks), made.place()));
  check(MatSetSizes(made.get(), static_cast<int>(starts.size()) - 1,
                    fields * (dofs.end_owned(dofs.linear) - dofs.first_owned(dofs.linear)), PETSC_DETERMINE,
                    PETSC_DETERMINE));
  check(MatSetType(made.get(), MATAIJ));
  // Only the call for the matrix's own type does anything.
  check(MatSeqAIJSetPreallocationCSR(made.get(), starts.data(), columns.data(), weights.data()));
  check(MatMPIAIJSetPreallocationCSR(made.get(), starts.data(), columns.data(), weights.data()));
}

}  // namespace tribodamage::solver
