#pragma once

#include <array>

#include "mesh/mesh.h"
#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// Sums cell matrices straight into a sparse one. Field f of node i is row or column f·nodes + i,
/// and likewise within a cell.
template <int dim>
class Assembly {
 public:
  Assembly(const mesh::Mesh<dim>& mesh, int row_fields, int column_fields);

  void add(const std::array<int, mesh::nodes_per_cell<dim>>& nodes, const Eigen::Ref<const Matrix>& local);
  [[nodiscard]] SparseMatrix take();

 private:
  int node_count_;
  int row_fields_;
  int column_fields_;
  SparseMatrix sum_;
};

}  // namespace tribodamage::solver
