#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/base/algebra.h"
#include "solver/problem/conditions.h"
#include "solver/fem/discretisation.h"
#include "solver/problem/passage.h"
#include "solver/fem/levels.h"
#include "solver/fem/nodal_properties.h"

namespace tribodamage::solver {

/// The convection coefficient of a face that is not held, if it has one.
std::optional<Quantity> convection_on(const Problem& problem, const Boundary& boundary);

/// Of a body that does not pass.
std::vector<mesh::Face> faces_of_given_temperature(const Problem& problem, const Body& body);

/// Heat in one body, ρ c (∂θ/∂t + v·∇θ) = k ∇²θ, as C ∂θ/∂t + A θ = b for the rise θ above ambient.
///
/// One more unknown follows the nodes': the rise of the bulk, which held faces and entering material have.
/// In a body with `cooling` it takes all the heat that enters and is not convected, against that cooling.
///
/// Among several ranks, A, C and b are this rank's parts of their sums.
template <int dim>
class HeatSystem {
 public:
  HeatSystem(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
             const NodalProperties& properties, const Passage& passage);

  /// Of the iterative form. Null in the direct one.
  [[nodiscard]] const std::shared_ptr<const Levels>& levels() const { return levels_; }
  [[nodiscard]] const Ranks& ranks() const { return ranks_; }
  /// 1 for a free node, 0 for one of given temperature.
  [[nodiscard]] const Vector& free() const { return free_; }
  /// A + C / seconds, in which the nodes of given temperature are decoupled.
  [[nodiscard]] SparseMatrix matrix(double seconds) const;
  /// The diagonal of C, which is lumped so that a sudden change does not overshoot.
  [[nodiscard]] const Vector& capacity() const { return capacity_; }
  /// Takes heat that enters at the nodes to its part of b.
  [[nodiscard]] const SparseMatrix& inflow() const { return inflow_; }
  /// b, of the temperatures and fluxes that the case gives.
  [[nodiscard]] Vector load(const Conditions& when, const Quantity& bulk_temperature) const;

 private:
  struct GivenTemperature {
    Quantity temperature;
    std::vector<int> nodes;
  };
  struct GivenFlux {
    Quantity flux;
    std::vector<BoundaryPoint<dim>> points;
  };

  void add_face(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
                mesh::Face face, bool passes, Triplets& convection);

  const mesh::Mesh<dim>& mesh_;
  Ranks ranks_;
  std::shared_ptr<const Levels> levels_;
  double ambient_;
  std::optional<double> cooling_;  ///< per unit thickness
  Vector free_;
  SparseMatrix coupled_;    ///< A between the nodes
  SparseMatrix following_;  ///< completes the rows of the constrained nodes
  Vector convected_;        ///< per kelvin at each node
  Vector capacity_;
  SparseMatrix inflow_;
  std::vector<int> bulk_nodes_;
  std::vector<GivenTemperature> temperatures_;  ///< at a shared node, the later one holds
  std::vector<GivenFlux> fluxes_;
};

}  // namespace tribodamage::solver
