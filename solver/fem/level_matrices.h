#pragma once

#include <span>
#include <vector>

#include "solver/fem/levels.h"
#include "solver/linalg/petsc.h"

// PETSc's matrices on the levels. Each rank holds the rows of its own nodes, and a node's fields lie
// together. `free` is 1 for a free unknown and 0 for a prescribed one, at place field·nodes + node of the
// mesh.
namespace tribodamage::solver {

/// Sums the symmetric matrices of cells, and decouples the prescribed unknowns.
class CellSum {
 public:
  /// `cells` are this rank's nodes of each. With `keeps_half` it stores only the upper triangle.
  CellSum(OwnedMatrix& sum, const Levels& levels, const Level& level, const Vector& free,
          const std::vector<std::span<const int>>& cells, bool keeps_half);

  /// Here too a node's fields lie together.
  void add(std::span<const int> nodes, const Matrix& local);
  void finish();

 private:
  /// The level's nodes on which a cell's depend, rising.
  void find_sources(std::span<const int> nodes);

  Mat sum_ = nullptr;
  const Levels& levels_;
  const Level& level_;
  const Vector& free_;
  int fields_;
  std::vector<int> sources_;
  Matrix half_done_;
  Matrix condensed_;
};

/// The sum of every rank's `part`, which has a row and a column for each node of the level.
void sum_parts(OwnedMatrix& sum, const Levels& levels, const Level& level, const SparseRows& part);

/// Takes one field from the coarse level to the fine one. It keeps free and prescribed unknowns apart.
SparseRows prolongation(const Levels& levels, const Eigen::Ref<const Vector>& free);
/// That of all the fields.
void make_prolongation(OwnedMatrix& made, const Levels& levels, const Vector& free);

}  // namespace tribodamage::solver
