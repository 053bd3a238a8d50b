#pragma once

#include <array>

#include "materials/material.h"
#include "materials/stress_measure.h"
#include "mesh/mesh.h"
#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// A row a node, or an instant: xx yy zz xy yz xz.
using StressField = Eigen::Matrix<double, Eigen::Dynamic, 6>;

inline materials::Stress stress_at(const StressField& field, Eigen::Index row) {
  return {field(row, 0), field(row, 1), field(row, 2), field(row, 3), field(row, 4), field(row, 5)};
}

Vector equivalent_stresses(materials::StressMeasure measure, const StressField& field);

/// A body's solution, with a row an instant.
struct Deformation {
  Matrix displacement;      ///< a column an unknown
  Matrix temperature_rise;  ///< a column a node
  Vector bulk_stress;       ///< a uniform σxx, which comes on top
};

/// Nodal stress from nodal displacements: σ = λ tr ε I + 2 μ ε − β θ I.
template <int dim>
class StressRecovery {
 public:
  StressRecovery(const materials::Material& material, const mesh::Mesh<dim>& mesh);

  /// Fills `stress` with a row an instant.
  void at_node(const Deformation& deformation, int node, StressField& stress) const;

 private:
  double lambda_;
  double mu_;
  double beta_;
  double poissons_ratio_;
  std::array<SparseRows, dim> derivatives_;
};

}  // namespace tribodamage::solver
