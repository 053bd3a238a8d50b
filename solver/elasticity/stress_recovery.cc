#include "solver/elasticity/stress_recovery.h"

#include "solver/fem/nodal_gradient.h"

namespace tribodamage::solver {

Vector equivalent_stresses(materials::StressMeasure measure, const StressField& field) {
  return Vector::NullaryExpr(field.rows(), [&](Eigen::Index node) {
    return materials::equivalent_stress(measure, stress_at(field, node));
  });
}

template <int dim>
StressRecovery<dim>::StressRecovery(const materials::Material& material, const mesh::Mesh<dim>& mesh)
    : lambda_(material.lame_lambda()),
      mu_(material.shear_modulus()),
      beta_(material.thermal_stress_modulus()),
      derivatives_(nodal_gradient<dim>(mesh)) {}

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
