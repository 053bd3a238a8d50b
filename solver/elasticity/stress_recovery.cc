#include "solver/elasticity/stress_recovery.h"

#include "solver/fem/nodal_gradient.h"
#include "solver/fem/vector_code.h"

namespace tribodamage::solver {

namespace {

/// sum += Σ weight × column, over the entries of a sparse row.
FOR_EACH_PROCESSOR void add_columns(const SparseRows& weights, int row, double scale,
                                    const double* __restrict columns, Eigen::Index length,
                                    double* __restrict sum) {
  for (int entry = weights.outerIndexPtr()[row]; entry < weights.outerIndexPtr()[row + 1]; ++entry) {
    const double weight = scale * weights.valuePtr()[entry];
    const double* column = columns + length * weights.innerIndexPtr()[entry];
    for (Eigen::Index i = 0; i < length; ++i) {
      sum[i] += weight * column[i];
    }
  }
}

}  // namespace

Vector equivalent_stresses(materials::StressMeasure measure, const StressField& field) {
  if (measure == materials::StressMeasure::von_mises) {
    const auto s = field.array();
    return (((s.col(0) - s.col(1)).square() + (s.col(1) - s.col(2)).square() +
             (s.col(2) - s.col(0)).square()) /
                2 +
            3 * (s.col(3).square() + s.col(4).square() + s.col(5).square()))
        .sqrt();
  }
  return Vector::NullaryExpr(field.rows(), [&](Eigen::Index row) {
    return materials::equivalent_stress(measure, stress_at(field, row));
  });
}

template <int dim>
StressRecovery<dim>::StressRecovery(const materials::Material& material, const mesh::Mesh<dim>& mesh)
    : lambda_(material.lame_lambda()),
      mu_(material.shear_modulus()),
      beta_(material.thermal_stress_modulus()),
      poissons_ratio_(material.poissons_ratio),
      derivatives_(nodal_gradient<dim>(mesh)) {}

template <int dim>
void StressRecovery<dim>::at_node(const Deformation& deformation, int node, StressField& stress) const {
  // The component that ∂u_c/∂x_d goes to. Shears are summed to engineering strains.
  constexpr std::array<std::array<int, 3>, 3> component{{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}}};
  const Eigen::Index nodes = deformation.temperature_rise.cols();
  stress.setZero(deformation.displacement.rows(), 6);
  for (int d = 0; d < dim; ++d) {
    for (int c = 0; c < dim; ++c) {
      add_columns(derivatives_[d], node, mu_, deformation.displacement.col(c * nodes).data(), stress.rows(),
                  stress.col(component[d][c]).data());
    }
  }
  const double lambda_over_mu = lambda_ / mu_;
  const double out_of_plane = dim == 2 ? poissons_ratio_ : 0;
  for (Eigen::Index i = 0; i < stress.rows(); ++i) {
    const double normal = lambda_over_mu * (stress(i, 0) + stress(i, 1) + stress(i, 2)) -
                          beta_ * deformation.temperature_rise(i, node);
    stress(i, 0) = 2 * stress(i, 0) + normal + deformation.bulk_stress[i];
    stress(i, 1) = 2 * stress(i, 1) + normal;
    stress(i, 2) = 2 * stress(i, 2) + normal + out_of_plane * deformation.bulk_stress[i];
  }
}

template class StressRecovery<2>;

}  // namespace tribodamage::solver
