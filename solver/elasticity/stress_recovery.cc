#include "solver/elasticity/stress_recovery.h"

namespace tribodamage::solver {

Vector equivalent_stresses(materials::StressMeasure measure, const StressField& field) {
  return Vector::NullaryExpr(field.rows(), [&](Eigen::Index node) {
    return materials::equivalent_stress(measure, stress_at(field, node));
  });
}

template <int dim>
StressRecovery<dim>::StressRecovery(const materials::Material& material, const Discretisation<dim>& elements)
    : lambda_(material.lame_lambda()),
      mu_(material.shear_modulus()),
      beta_(material.thermal_stress_modulus()) {
  const int node_count = elements.mesh().node_count();
  std::array<Triplets, dim> triplets;
  Vector cells_around = Vector::Zero(node_count);
  elements.for_each_cell_at_nodes([&](const CellValues<dim>& cell) {
    for (int i = 0; i < mesh::nodes_per_cell<dim>; ++i) {
      cells_around[cell.nodes[i]] += 1;
      for (int d = 0; d < dim; ++d) {
        const auto derivative = cell.points[i].gradients.col(d);
        for (int j = 0; j < mesh::nodes_per_cell<dim>; ++j) {
          if (derivative[j] != 0) {
            triplets[d].emplace_back(cell.nodes[i], cell.nodes[j], derivative[j]);
          }
        }
      }
    }
  });
  for (int d = 0; d < dim; ++d) {
    derivatives_[d] =
        cells_around.cwiseInverse().asDiagonal() * sum_triplets(node_count, node_count, triplets[d]);
  }
}

template <int dim>
StressField StressRecovery<dim>::stress(const Matrix& displacement, const Vector& temperature_rise) const {
  std::array<Matrix, dim> derivative;
  for (int d = 0; d < dim; ++d) {
    derivative[d] = derivatives_[d] * displacement;
  }
  StressField field(displacement.rows(), 6);
  for (Eigen::Index node = 0; node < field.rows(); ++node) {
    Eigen::Matrix3d gradient = Eigen::Matrix3d::Zero();
    for (int d = 0; d < dim; ++d) {
      gradient.row(d).template head<dim>() = derivative[d].row(node);
    }
    const Eigen::Matrix3d shear = mu_ * (gradient + gradient.transpose());
    const double normal = lambda_ * gradient.trace() - beta_ * temperature_rise[node];
    field.row(node) << normal + shear(0, 0), normal + shear(1, 1), normal + shear(2, 2), shear(0, 1),
        shear(1, 2), shear(0, 2);
  }
  return field;
}

template class StressRecovery<2>;

}  // namespace tribodamage::solver
