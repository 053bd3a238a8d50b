#pragma once

#include <array>

#include "materials/material.h"
#include "materials/stress_measure.h"
#include "mesh/mesh.h"
#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// A row a node: xx yy zz xy yz xz.
using StressField = Eigen::Matrix<double, Eigen::Dynamic, 6, Eigen::RowMajor>;

inline materials::Stress stress_at(const StressField& field, Eigen::Index node) {
  materials::Stress stress;
  std::copy_n(field.row(node).data(), stress.size(), stress.begin());
  return stress;
}

Vector equivalent_stresses(materials::StressMeasure measure, const StressField& field);

/// Nodal stress from nodal displacements.
template <int dim>
class StressRecovery {
 public:
  StressRecovery(const materials::Material& material, const mesh::Mesh<dim>& mesh);

  /// `displacement` has a column a component. σ = λ tr ε I + 2 μ ε − β θ I.
  [[nodiscard]] StressField stress(const Matrix& displacement, const Vector& temperature_rise) const;

 private:
  double lambda_;
  double mu_;
  double beta_;
  std::array<SparseRows, dim> derivatives_;
};

}  // namespace tribodamage::solver
