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
  constexpr double negligible = 1e-12;
  Eigen::Index entries = 0;
  for (const mesh::Location<dim>& location : locations) {
    entries += (mesh.weights(location).array().abs() > negligible).count();
  }
  matrix.reserve(entries);
  std::vector<int> order;  // of a cell's nodes, by their numbers
  for (int row = 0, sorted_cell = -1; const mesh::Location<dim>&location : locations) {
    const auto& nodes = mesh.cells[location.cell];
    if (std::exchange(sorted_cell, location.cell) != location.cell) {
      order.resize(nodes.size());
      std::iota(order.begin(), order.end(), 0);
      std::ranges::sort(order, {}, [&](int k) { return nodes[k]; });
    }
    const mesh::CellVector<dim> weights = mesh.weights(location);
    matrix.startVec(row);
    for (const int k : order) {
      if (std::abs(weights[k]) > negligible) {
        matrix.insertBack(row, nodes[k]) = weights[k];
      }
    }
    ++row;
  }
  matrix.finalize();
  return matrix;
}

template <int dim>
GaussPoints<dim>::GaussPoints(const mesh::Mesh<dim>& mesh, const IndexSet& cells) {
  for (const int cell : cells.numbers()) {
    per_cell = std::max(per_cell, std::ssize(mesh.element(cell).gauss));
  }
  volumes.setZero(cells.size() * per_cell);
  for (Eigen::Index index = 0; index < volumes.size(); ++index) {
    const int cell = cells.numbers()[index / per_cell];
    const auto& rule = mesh.element(cell).gauss;
    const auto& [reference, weight] = rule[index % per_cell % std::ssize(rule)];
    const mesh::Location<dim>& location = locations.emplace_back(mesh::Location<dim>{cell, reference});
    if (index % per_cell < std::ssize(rule)) {
      volumes[index] = weight * mesh.jacobian(location).determinant() *
                       (mesh.is_axisymmetric ? mesh.sweep(mesh.position(location)) : 1);
    }
  }
}

template SparseRows sampling_matrix(const mesh::Mesh<2>&, const std::vector<mesh::Location<2>>&);
template SparseRows sampling_matrix(const mesh::Mesh<3>&, const std::vector<mesh::Location<3>>&);
template struct GaussPoints<2>;
template struct GaussPoints<3>;

}  // namespace tribodamage::solver
