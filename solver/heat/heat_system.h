#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/base/algebra.h"
#include "solver/fem/elements.h"
#include "solver/fem/nodal_properties.h"
#include "solver/linalg/system_matrix.h"
#include "solver/problem/conditions.h"
#include "solver/problem/passage.h"

namespace tribodamage::solver {

/// The convection coefficient of a face that is not clamped, if it has one.
std::optional<Quantity> convection_on(const Problem& problem, const Boundary& boundary);

/// Of a body that does not pass.
std::vector<mesh::Face> faces_of_given_temperature(const Problem& problem, const Body& body);

/// Heat in one body, ρ c (∂θ/∂t + v·∇θ) = k ∇²θ, as C ∂θ/∂t + A θ = b for the rise θ above ambient.
///
/// One more unknown follows the DoFs: the rise of the bulk, which clamped faces and entering material have.
/// In a body with `cooling` it takes all the heat that enters and is not convected, against that cooling.
///
/// Among several ranks, A, C and b are this rank's parts of their sums.
template <int dim>
class HeatSystem {
 public:
  HeatSystem(const Problem& problem, const Body& body, const Elements<dim>& elements,
             const NodalProperties& properties, const Passage& passage);

  [[nodiscard]] const Ranks& ranks() const { return dofs_.ranks; }

  /// A + C / seconds.
  [[nodiscard]] SystemMatrix matrix(double seconds) const;
  /// C θ, for rises at the nodes and in the bulk. C is lumped, so that a sudden change does not overshoot.
  [[nodiscard]] Vector stored_heat(const Vector& rise) const;
  /// Takes the unknowns to the rises at the nodes, and then in the bulk.
  [[nodiscard]] const SparseMatrix& to_nodes() const { return to_nodes_; }
  /// Takes heat that enters at the nodes to its part of b.
  [[nodiscard]] const SparseMatrix& inflow() const { return inflow_; }
  /// b, of the temperatures and fluxes that the case gives.
  [[nodiscard]] Vector load(const Conditions& when, const Quantity& bulk_temperature) const;

 private:
  struct GivenTemperature {
    Quantity temperature;
    std::vector<int> dofs;
  };
  struct GivenFlux {
    Quantity flux;
    std::vector<BoundaryPoint<dim>> points;
  };

  void add_face(const Problem& problem, const Body& body, const Elements<dim>& elements, mesh::Face face,
                bool passes, Assembly& convection);
  /// Those that the nodes lie at.
  [[nodiscard]] std::vector<int> dofs_at(std::span<const int> nodes) const;
  [[nodiscard]] SparseMatrix assembled(double seconds) const;

  const mesh::Mesh<dim>& mesh_;
  const DofMap& dofs_;
  double ambient_;
  std::optional<double> cooling_;  ///< per unit thickness
  Vector free_;                    ///< 0 at a DoF of given temperature, and else 1
  SparseMatrix coupled_;           ///< A between the DoFs
  Vector convected_;               ///< per kelvin at each DoF
  Vector capacity_;
  SparseMatrix inflow_;
  SparseMatrix to_nodes_;
  std::vector<int> bulk_dofs_;
  std::vector<GivenTemperature> temperatures_;  ///< at a shared node, the later one holds
  std::vector<GivenFlux> fluxes_;
};

}  // namespace tribodamage::solver
