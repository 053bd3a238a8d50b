#include "solver/damage/material_grid.h"

#include <Eigen/LU>

#include "solver/fem/substitution.h"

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
  matrix.reserve(Eigen::VectorXi::Constant(matrix.rows(), mesh::nodes_per_cell<dim>));
  for (int row = 0; const mesh::Location<dim>& location : locations) {
    const mesh::CellVector<dim> weights = mesh::shape_values<dim>(location.reference);
    for (int node = 0; node < mesh::nodes_per_cell<dim>; ++node) {
      if (std::abs(weights[node]) > 1e-12) {
        matrix.coeffRef(row, mesh.cells[location.cell][node]) += weights[node];
      }
    }
    ++row;
  }
  matrix.makeCompressed();
  return matrix;
}

template <int dim>
GaussPoints<dim>::GaussPoints(const mesh::Mesh<dim>& mesh, const Portion& cells)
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
