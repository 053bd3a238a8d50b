#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "mesh/mesh.h"
#include "solver/contact/surface_operator.h"
#include "solver/elasticity/elastic_system.h"
#include "solver/elasticity/stress_recovery.h"
#include "solver/fem/sparse_cholesky.h"
#include "solver/fem/sparse_lu.h"
#include "solver/heat/heat_system.h"
#include "solver/meter.h"

namespace tribodamage::solver {

/// At every node of a body, at one instant.
struct Fields {
  Matrix displacement;  ///< a column a component, relative to the held face
  Vector temperature;
  StressField stress;
};

/// One body's heat and elastic systems, each factorised once.
template <int dim>
class LinearBody {
 public:
  /// `transfer` takes values at the contact's points to the nodes; a lone body's has no columns.
  /// `speed` is that at which the material passes through the contact.
  LinearBody(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
             const SparseMatrix& transfer, double speed, Meter& meter);

  [[nodiscard]] SurfaceOperator reduce() const;
  /// At the contact's points, under the case's own loads and temperatures alone.
  [[nodiscard]] SurfaceResponse unloaded_surface(const Conditions& when) const;
  /// A row for each of the instants.
  [[nodiscard]] Deformation deform(std::span<const Conditions> when,
                                   std::span<const SurfaceLoads> loads) const;
  [[nodiscard]] const StressRecovery<dim>& recovery() const { return recovery_; }
  [[nodiscard]] Fields fields(const Conditions& when, const SurfaceLoads& loads) const;

 private:
  [[nodiscard]] Matrix temperature_rise(std::span<const Conditions> when,
                                        std::span<const SurfaceLoads> loads) const;
  [[nodiscard]] Matrix nodal_forces(std::span<const Conditions> when, const Matrix& rise) const;
  [[nodiscard]] Matrix bulk_displacement(const Conditions& when) const;

  const mesh::Mesh<dim>& mesh_;
  Meter& meter_;
  double ambient_;
  Quantity bulk_temperature_;
  Quantity bulk_stress_;
  const materials::Material& material_;
  bool expands_;
  ElasticSystem<dim> elastic_;
  StressRecovery<dim> recovery_;
  std::optional<HeatSystem<dim>> heat_;
  std::unique_ptr<SparseCholesky> elastic_factor_;
  std::unique_ptr<SparseLu> heat_factor_;

  SparseMatrix flux_to_nodes_;
  SparseMatrix nodes_to_points_;       ///< of a scalar field
  std::vector<int> surface_unknowns_;  ///< the displacements that the contact loads
  SparseMatrix traction_to_forces_;    ///< on the surface unknowns
  SparseMatrix unknowns_to_points_;
};

}  // namespace tribodamage::solver
