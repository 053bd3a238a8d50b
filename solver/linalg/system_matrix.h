#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solver/linalg/assembly.h"

namespace tribodamage::solver {

/// What a physics tells a solver of its matrix. The DoFs must outlive the solver, and the rest only its
/// making.
struct SystemMatrix {
  using AddCell = std::function<void(std::span<const int> nodes, const Matrix& local)>;

  const DofMap& dofs;
  Vector free;  ///< of each field at each DoF: 0 where a Dirichlet condition holds, and else 1
  /// This rank's part of the sum, with the Dirichlet unknowns decoupled. It may have one more unknown after
  /// the DoFs'.
  std::function<SparseMatrix()> assemble;
  bool is_symmetric = true;
  std::vector<int> surface;  ///< the unknowns that the contact loads

  // A matrix of several fields also comes cell by cell, for a solver that must not hold it twice.
  CellList cells;
  std::function<void(const AddCell&)> for_each_cell;
};

}  // namespace tribodamage::solver
