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
        matrix.insert(row, mesh.cells[location.cell][node]) = weights[node];
      }
    }
    ++row;
  }
  matrix.makeCompressed();
  return matrix;
}

template <int dim>
GaussPoints<dim>::GaussPoints(const mesh::Mesh<dim>& mesh)
    : volumes(mesh.cell_count() * mesh::nodes_per_cell<dim>) {
  for (int index = 0; index < volumes.size(); ++index) {
    mesh::Location<dim> location{.cell = index / mesh::nodes_per_cell<dim>};
    double weight = 1;
    for (int d = 0; d < dim; ++d) {
      location.reference[d] = mesh::gauss_points[mesh::tensor_index(index, d)];
      weight *= mesh::gauss_weights[mesh::tensor_index(index, d)];
    }
    locations.push_back(location);
    volumes[index] = weight * mesh.jacobian(location).determinant();
  }
}

template SparseRows sampling_matrix(const mesh::Mesh<2>&, const std::vector<mesh::Location<2>>&);
template struct GaussPoints<2>;

}  // namespace tribodamage::solver
