#pragma once

#include <span>

#include "solver/linalg/assembly.h"
#include "solver/linalg/petsc.h"

namespace tribodamage::solver {

// PETSc's matrices on the DoFs and on their vertices. Each rank holds its locally owned rows, and the fields
// of a DoF lie together. `free` is as in SystemMatrix.

/// Sums the symmetric matrices of cells, and decouples the Dirichlet unknowns.
class CellSum {
 public:
  /// `free` has a column a field, and `cells` are in the level's numbers. With `keeps_half` it stores only
  /// the upper triangle.
  CellSum(OwnedMatrix& sum, const DofMap& dofs, const DofLevel& level, Matrix free, const CellList& cells,
          bool keeps_half);

  void add(std::span<const int> numbers, const Matrix& local);
  void finish();

 private:
  Mat sum_ = nullptr;
  Ranks ranks_;
  Matrix free_;
  Matrix decoupled_;
};

/// The sum of every rank's `part`, which has a row and a column for each DoF of the level.
void sum_parts(OwnedMatrix& sum, const DofMap& dofs, const DofLevel& level, const SparseRows& part);

/// Takes one field from the vertices to all DoFs. It keeps free and Dirichlet unknowns apart.
SparseRows prolongation(const DofMap& dofs, const Eigen::Ref<const Vector>& free);
/// That of all the fields.
void make_prolongation(OwnedMatrix& made, const DofMap& dofs, const Vector& free);

}  // namespace tribodamage::solver
