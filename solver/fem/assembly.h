#pragma once

#include <array>

#include "solver/base/algebra.h"
#include "solver/fem/discretisation.h"

namespace tribodamage::solver {

/// Sums cell matrices straight into a sparse one. Field f of node i is row or column f·nodes + i,
/// and likewise within a cell.
template <int dim>
class Assembly {
 public:
  Assembly(const Discretisation<dim>& elements, int row_fields, int column_fields);

  void add(const std::array<int, mesh::nodes_per_cell<dim>>& nodes, const Eigen::Ref<const Matrix>& local);
  [[nodiscard]] SparseMatrix take();

 private:
  int node_count_;
  int row_fields_;
  int column_fields_;
  SparseMatrix sum_;
};

}  // namespace tribodamage::solver
