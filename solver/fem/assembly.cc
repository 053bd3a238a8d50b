#include "solver/fem/assembly.h"

#include <algorithm>

namespace tribodamage::solver {

template <int dim>
Assembly<dim>::Assembly(const Discretisation<dim>& elements, int row_fields, int column_fields)
    : node_count_(elements.mesh().node_count()),
      row_fields_(row_fields),
      column_fields_(column_fields),
      sum_(row_fields * node_count_, column_fields * node_count_) {
  std::vector<std::vector<int>> neighbours(node_count_);
  for (const int index : elements.partition().cells.numbers()) {
    const auto& cell = elements.mesh().cells[index];
    for (const int node : cell) {
      neighbours[node].insert(neighbours[node].end(), cell.begin(), cell.end());
    }
  }
  Eigen::Index entries = 0;
  for (std::vector<int>& list : neighbours) {
    std::ranges::sort(list);
    list.erase(std::ranges::unique(list).begin(), list.end());
    entries += row_fields * column_fields * std::ssize(list);
  }
  sum_.reserve(entries);
  for (int column = 0; column < sum_.cols(); ++column) {
    sum_.startVec(column);
    for (int field = 0; field < row_fields; ++field) {
      for (const int node : neighbours[column % node_count_]) {
        sum_.insertBack(field * node_count_ + node, column);
      }
    }
  }
  sum_.finalize();
}

template <int dim>
void Assembly<dim>::add(const std::array<int, mesh::nodes_per_cell<dim>>& nodes,
                        const Eigen::Ref<const Matrix>& local) {
  constexpr int count = mesh::nodes_per_cell<dim>;
  const int* starts = sum_.outerIndexPtr();
  for (int j = 0; j < count; ++j) {
    const int* rows = sum_.innerIndexPtr() + starts[nodes[j]];
    const int neighbours = (starts[nodes[j] + 1] - starts[nodes[j]]) / row_fields_;
    for (int i = 0; i < count; ++i) {
      const auto place = std::lower_bound(rows, rows + neighbours, nodes[i]) - rows;
      for (int b = 0; b < column_fields_; ++b) {
        double* values = sum_.valuePtr() + starts[b * node_count_ + nodes[j]] + place;
        for (int a = 0; a < row_fields_; ++a) {
          values[a * neighbours] += local(a * count + i, b * count + j);
        }
      }
    }
  }
}

template <int dim>
SparseMatrix Assembly<dim>::take() {
  SparseMatrix taken;
  taken.swap(sum_);  // Eigen's sparse matrices do not move
  return taken;
}

template class Assembly<2>;
template class Assembly<3>;

}  // namespace tribodamage::solver
