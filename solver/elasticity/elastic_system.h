#pragma once

#include <vector>

#include "solver/fem/elements.h"
#include "solver/fem/nodal_properties.h"
#include "solver/linalg/system_matrix.h"
#include "solver/problem/conditions.h"

namespace tribodamage::solver {

/// Small-strain thermoelasticity of one body, K u = f + E θ, where θ is the rise above ambient.
/// In 2D it is plane strain, or axisymmetric. Its unknowns are the components at the DoFs, as in DofMap.
template <int dim>
class ElasticSystem {
 public:
  /// The elements and the properties must outlive it.
  ElasticSystem(const Problem& problem, const Body& body, const Elements<dim>& elements,
                const NodalProperties& properties);

  /// K, of which the contact loads the `surface` unknowns.
  [[nodiscard]] SystemMatrix stiffness(const std::vector<int>& surface) const;
  /// 1 for a free unknown, and 0 for a fixed one.
  [[nodiscard]] const Vector& free() const { return free_; }

  [[nodiscard]] bool has_pressure() const { return !loaded_faces_.empty(); }
  [[nodiscard]] bool expands() const { return expansion_.size() > 0; }
  /// E θ, with a row for each row of nodal temperature rises.
  [[nodiscard]] Matrix expansion_load(const Matrix& temperature_rise) const;
  /// f, of the pressures on the faces.
  [[nodiscard]] Vector pressure_load(const Conditions& when) const;

  [[nodiscard]] Resultant pressure_resultant(const Conditions& when) const;

  /// The rigid motions that no fixed face prevents, a column each.
  [[nodiscard]] Matrix rigid_modes() const;
  /// ∫ N dV of each unknown.
  [[nodiscard]] Vector volumes() const;

 private:
  struct LoadedFace {
    Quantity pressure;
    std::vector<BoundaryPoint<dim>> points;
  };

  Elements<dim> elements_;
  const NodalProperties& properties_;
  Vector free_;
  SparseMatrix expansion_;  ///< this rank's part of Eᵀ; empty if nothing expands
  std::vector<LoadedFace> loaded_faces_;
};

}  // namespace tribodamage::solver
