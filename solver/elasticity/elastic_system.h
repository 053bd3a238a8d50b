#pragma once

#include <memory>
#include <vector>

#include "solver/elasticity/cell_expansion.h"
#include "solver/base/algebra.h"
#include "solver/problem/conditions.h"
#include "solver/fem/constraints.h"
#include "solver/fem/discretisation.h"
#include "solver/fem/multigrid.h"
#include "solver/fem/nodal_properties.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// Small-strain thermoelasticity of one body, K u = f + E θ, where θ is the rise above ambient.
/// In 2D it is plane strain, or axisymmetric. Component c of node i is unknown c·nodes + i.
template <int dim>
class ElasticSystem {
 public:
  ElasticSystem(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
                const NodalProperties& properties, Meter& meter);

  /// The iterative form's solver of K. Null in the direct form.
  [[nodiscard]] const Multigrid* multigrid() const { return multigrid_.get(); }
  /// In the direct form, hands over K, in which the fixed unknowns are decoupled. Their loads must be zero.
  [[nodiscard]] SparseMatrix take_stiffness() {
    SparseMatrix taken;
    taken.swap(stiffness_);
    return taken;
  }
  /// 1 for a free unknown, 0 for a fixed or constrained one.
  [[nodiscard]] const Vector& free() const { return free_; }
  [[nodiscard]] const Constraints& constraints() const { return constraints_; }
  [[nodiscard]] bool has_pressure() const { return !loaded_faces_.empty(); }
  [[nodiscard]] bool expands() const { return expansion_.size() > 0 || !cell_expansion_.is_empty(); }
  /// E θ, a row a temperature field.
  [[nodiscard]] Matrix expansion_load(const Matrix& temperature_rise) const;
  /// f, of the pressures on the faces.
  [[nodiscard]] Vector pressure_load(const Conditions& when) const;

 private:
  struct LoadedFace {
    Quantity pressure;
    std::vector<BoundaryPoint<dim>> points;
  };

  void assemble(const NodalProperties& properties, const Discretisation<dim>& elements);
  void distribute(const NodalProperties& properties, const Discretisation<dim>& elements, Meter& meter);

  Ranks ranks_;
  int node_count_;
  Constraints constraints_;
  Vector free_;
  SparseMatrix stiffness_;
  SparseRows expansion_;  ///< empty if nothing expands
  std::vector<LoadedFace> loaded_faces_;

  // In place of the two matrices, in the iterative form.
  std::unique_ptr<Multigrid> multigrid_;
  CellExpansion<dim> cell_expansion_;
  SparseMatrix spread_;  ///< the constraints' matrix
};

}  // namespace tribodamage::solver
