#pragma once

#include <span>
#include <vector>

#include "solver/linalg/dof_map.h"

namespace tribodamage::solver {

// In a cell's matrix, the fields of one node lie together.

/// The entries that each of some cells touches.
using CellList = std::vector<std::vector<int>>;

/// Takes a cell's matrix from its entries of a list to the DoFs on which those depend.
class Condenser {
 public:
  explicit Condenser(const DofLevel& level) : level_(level) {}

  /// Goes on to a cell, and gives its DoFs, rising.
  const std::vector<int>& reinit(std::span<const int> entries);
  [[nodiscard]] const std::vector<int>& dofs() const { return dofs_; }
  /// WᵀK W, where W is the cell's part of P. It is valid until the next call.
  [[nodiscard]] const Matrix& condensed(const Matrix& local);

  /// The DoFs of each cell.
  [[nodiscard]] CellList dofs_of(const CellList& cells);

 private:
  void times_weights(const Matrix& factor, Matrix& product) const;

  const DofLevel& level_;
  std::span<const int> entries_;
  std::vector<int> dofs_;
  Matrix half_done_;
  Matrix turned_;
  Matrix condensed_;
};

/// For each of `count` DoFs, those that share a cell with it, rising.
CellList couplings_of(const CellList& cell_dofs, int count);

/// Sums cell matrices straight into a sparse one on the DoFs.
class Assembly {
 public:
  /// `cells` has the nodes of those that will be added.
  Assembly(const DofMap& dofs, const CellList& cells, int row_fields, int column_fields);

  void add(std::span<const int> nodes, const Matrix& local);
  [[nodiscard]] SparseMatrix take();

 private:
  Condenser condenser_;
  int size_;
  int row_fields_;
  int column_fields_;
  SparseMatrix sum_;
};

}  // namespace tribodamage::solver
