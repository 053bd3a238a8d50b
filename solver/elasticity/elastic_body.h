#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/elasticity/elastic_system.h"
#include "solver/elasticity/stress_recovery.h"
#include "solver/elasticity/torsion.h"
#include "solver/linalg/linear_system.h"
#include "solver/problem/meter.h"

namespace tribodamage::solver {

/// At the locally relevant nodes of a body, at one instant.
struct Fields {
  Matrix displacement;  ///< a column a component, relative to the clamped face
  Vector temperature;
  StressField stress;
};

/// What loads a body at one instant, beside its temperature.
struct ElasticLoad {
  Conditions when;
  Vector traction;  ///< at the contact's points, as in SurfaceLoads
};

/// One body's elastic system, factorised once or set up for iteration.
template <int dim>
class ElasticBody {
 public:
  /// `transfer` takes values at the contact's points to the nodes; a lone body's has no columns.
  /// `directions` and `arms` are those of the Interface. The elements' mesh and discretisation must outlive
  /// it.
  ElasticBody(const Problem& problem, const Body& body, const Elements<dim>& elements,
              const NodalProperties& properties, const SparseMatrix& transfer, const Matrix& directions,
              const Vector& arms, Meter& meter);

  [[nodiscard]] bool expands() const { return system_.expands(); }
  /// Whether it is held on average, as its fixed faces leave it a rigid motion.
  [[nodiscard]] bool floats() const { return floats_; }
  [[nodiscard]] const ElasticSystem<dim>& system() const { return system_; }
  /// Displacement per traction, at the contact's points. Empty if the solver is iterative.
  [[nodiscard]] const Matrix& compliance() const { return compliance_; }
  /// In its place: the displacement under one traction, to a relative tolerance.
  [[nodiscard]] Vector apply_compliance(const Vector& traction, double tolerance) const;
  /// The displacement of those points, with a column for each row of nodal temperature rises.
  [[nodiscard]] Matrix expansion(const Matrix& rise) const { return expansion(rise, accuracy_); }
  /// The same to a relative tolerance.
  [[nodiscard]] Matrix expansion(const Matrix& rise, double tolerance) const;
  /// That of the case's own pressures and bulk stress.
  [[nodiscard]] Vector unloaded_displacement(const Conditions& when) const;
  /// Of at most `wide_batch` instants.
  [[nodiscard]] Stresses stresses(std::span<const ElasticLoad> loads, const TemperatureRise& temperature_rise,
                                  bool with_tensors) const;
  [[nodiscard]] Fields fields(const ElasticLoad& load, const TemperatureRise& temperature_rise) const;

 private:
  void displace(std::span<const ElasticLoad> loads, const TemperatureRise& temperature_rise,
                Batch& displacement) const;

  [[nodiscard]] Stresses recovered(std::span<const ElasticLoad> loads, const Batch& displacement,
                                   const TemperatureRise& temperature_rise, bool with_tensors) const;

  const mesh::Mesh<dim>& mesh_;
  const DofMap& dofs_;
  const IndexSet& relevant_;
  Meter& meter_;
  double ambient_;
  double accuracy_;  ///< of an iterative solver
  Quantity bulk_stress_;
  mesh::Point<dim> strain_per_bulk_stress_;  ///< the clamped face is taken to stretch with it
  Vector points_per_bulk_stress_;
  ElasticSystem<dim> system_;
  std::vector<int> surface_unknowns_;  ///< the displacements that the contact loads
  SparseMatrix traction_to_forces_;    ///< on the surface unknowns
  SparseMatrix unknowns_to_points_;
  std::unique_ptr<LinearSystem> solver_;
  std::unique_ptr<StressRecovery<dim>> recovery_;
  Matrix compliance_;
  bool floats_ = false;
  std::unique_ptr<Torsion> torsion_;  ///< null unless it is twisted
  Eigen::Index points_;
};

/// Takes a scalar at the nodes to the contact's points.
SparseMatrix nodes_to_points(const SparseMatrix& transfer);

}  // namespace tribodamage::solver
