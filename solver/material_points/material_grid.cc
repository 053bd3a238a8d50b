#include "solver/material_points/material_grid.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include <Eigen/LU>

#include "solver/linalg/substitution.h"

namespace tribodamage::solver {

void for_each_part(const CycleFields& fields,
                   const std::function<void(std::size_t, const DrivingFields&)>& visit) {
  constexpr std::size_t most = wide_batch - 1;
  for (std::size_t first = 0; first + 1 < fields.instants.size(); first += most - 1) {
    visit(first, fields.at(first, std::min(most, fields.instants.size() - first)));
  }
}

ExposureSums::Samples DrivingFields::samples(Eigen::Index column, Eigen::Index stride) const {
  ExposureSums::Samples found{.uniform_temperature = uniform_temperature};
  for (int at = 0; at < 3; ++at) {
    found.stress[at] = &stress(0, column + at * stride);
    found.temperature[at] = is_isothermal() ? nullptr : &temperature(0, column + at * stride);
  }
  return found;
}

template <int dim>
SparseRows sampling_matrix(const mesh::Mesh<dim>& mesh, const std::vector<mesh::Location<dim>>& locations) {
  SparseRows matrix(std::ssize(locations), mesh.node_count());
  const auto for_each_weight = [&](const mesh::Location<dim>& location,
                                   const std::array<int, mesh::nodes_per_cell<dim>>& order,
                                   const auto& visit) {
    const mesh::CellVector<dim> weights = mesh::shape_values<dim>(location.reference);
    for (const int k : order) {
      if (std::abs(weights[k]) > 1e-12) {
        visit(mesh.cells[location.cell][k], weights[k]);
      }
    }
  };
  std::array<int, mesh::nodes_per_cell<dim>> order{};  // of a cell's nodes, by their numbers
  std::iota(order.begin(), order.end(), 0);
  Eigen::Index entries = 0;
  for (const mesh::Location<dim>& location : locations) {
    for_each_weight(location, order, [&](int /*node*/, double /*weight*/) { ++entries; });
  }
  matrix.reserve(entries);
  for (int row = 0, sorted_cell = -1; const mesh::Location<dim>&location : locations) {
    if (std::exchange(sorted_cell, location.cell) != location.cell) {
      std::ranges::sort(order, {}, [&](int k) { return std::pair(mesh.cells[location.cell][k], k); });
    }
    matrix.startVec(row);
    int last_node = -1;  // a collapsed cell names some twice
    double* sum = nullptr;
    for_each_weight(location, order, [&](int node, double weight) {
      sum = std::exchange(last_node, node) == node ? sum : &matrix.insertBack(row, node);
      *sum += weight;
    });
    ++row;
  }
  matrix.finalize();
  return matrix;
}

template <int dim>
GaussPoints<dim>::GaussPoints(const mesh::Mesh<dim>& mesh, const IndexSet& cells)
    : volumes(cells.size() * mesh::nodes_per_cell<dim>) {
  for (int index = 0; index < volumes.size(); ++index) {
    const mesh::Location<dim>& location = locations.emplace_back(mesh::Location<dim>{
        cells.numbers()[index / mesh::nodes_per_cell<dim>], mesh::gauss_point<dim>(index)});
    volumes[index] = mesh::gauss_weight<dim>(index) * mesh.jacobian(location).determinant() *
                     (mesh.is_axisymmetric ? mesh.sweep(mesh.position(location)) : 1);
  }
}

template SparseRows sampling_matrix(const mesh::Mesh<2>&, const std::vector<mesh::Location<2>>&);
template SparseRows sampling_matrix(const mesh::Mesh<3>&, const std::vector<mesh::Location<3>>&);
template struct GaussPoints<2>;
template struct GaussPoints<3>;

}  // namespace tribodamage::solver
