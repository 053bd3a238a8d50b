#pragma once

#include <memory>

#include "solver/elasticity/elastic_body.h"
#include "solver/heat/heat_system.h"
#include "solver/heat/surface_operator.h"

namespace tribodamage::solver {

class QuasiNewtonMap;

/// A body's heat, factorised or set up for one implicit step of so many seconds: infinitely many if it is
/// steady. Temperatures are rises at the nodes, and then in the bulk.
template <int dim>
class ThermalBody {
 public:
  /// `transfer` takes values at the contact's points to the nodes.
  ThermalBody(const Problem& problem, std::shared_ptr<const HeatSystem<dim>> system, double seconds,
              const SparseMatrix& transfer, Meter& meter);

  /// Without heat from the contact. `start` is empty if the heat is steady.
  [[nodiscard]] Vector unheated(const Conditions& when, const Quantity& bulk_temperature,
                                const Vector& start) const;
  /// What is left of a disturbance at the start.
  [[nodiscard]] Vector relaxed(const Vector& disturbance) const;
  /// What a flux at the contact's points adds.
  [[nodiscard]] Vector heated_by_flux(const Vector& flux) const;
  /// The same to a relative tolerance.
  [[nodiscard]] Vector heated_by_flux(const Vector& flux, double tolerance) const;
  /// What heat at the mesh's first nodes adds.
  [[nodiscard]] Vector heated_at_nodes(const Vector& heat) const;

  /// With the resistance and the expansion. It is worked out once.
  [[nodiscard]] const SurfaceOperator& reduced(const ElasticBody<dim>& elastic);
  /// The rise at the mesh's first nodes, per heat at them. It is worked out once.
  [[nodiscard]] const Matrix& nodal_resistance(Eigen::Index nodes);
  /// An iterative contact keeps here its quasi-Newton approximation of the resistance.
  [[nodiscard]] std::shared_ptr<QuasiNewtonMap>& quasi_newton_resistance() {
    return quasi_newton_resistance_;
  }
  [[nodiscard]] double seconds() const { return seconds_; }

 private:
  /// A column a load, and a row a node.
  [[nodiscard]] Matrix solve(const Matrix& loads, double tolerance) const;
  /// What the reduction needs of a body: two linear maps, of fields at its nodes.
  struct Responses;
  /// The load is this rank's part.
  [[nodiscard]] Vector solve_sum(Vector load) const;

  std::shared_ptr<const HeatSystem<dim>> system_;
  double seconds_;
  const SparseMatrix& transfer_;
  Meter& meter_;
  double accuracy_;
  std::unique_ptr<LinearSystem> solver_;
  std::shared_ptr<QuasiNewtonMap> quasi_newton_resistance_;
  SurfaceOperator reduced_;
  Matrix nodal_resistance_;
};

}  // namespace tribodamage::solver
