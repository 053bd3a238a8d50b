#pragma once

#include <optional>
#include <vector>

#include "solver/fem/algebra.h"
#include "solver/fem/conditions.h"
#include "solver/fem/discretisation.h"
#include "solver/problem.h"

namespace tribodamage::solver {

/// The convection coefficient of a face that is not held, if it has one.
std::optional<Quantity> convection_on(const Problem& problem, const Boundary& boundary);

/// Steady heat in one body, ρ c v·∇θ = k ∇²θ, as A θ = b for the rise θ above ambient.
template <int dim>
class HeatSystem {
 public:
  /// `speed` is that of the near face through the contact's frame; 0 for a body at rest.
  HeatSystem(const Problem& problem, const Body& body, const Discretisation<dim>& elements, double speed);

  /// A, in which the nodes of given temperature are decoupled.
  [[nodiscard]] SparseMatrix matrix() const;
  /// 1 for a free node, 0 for one of given temperature.
  [[nodiscard]] const Vector& free() const { return free_; }
  /// b, of the temperatures and fluxes that the case gives.
  [[nodiscard]] Vector load(const Conditions& when) const;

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
                mesh::Face face, bool passes, Triplets& triplets);

  const mesh::Mesh<dim>& mesh_;
  double ambient_;
  Vector free_;
  SparseMatrix coupled_;
  std::vector<GivenTemperature> temperatures_;  ///< at a shared node, the later one holds
  std::vector<GivenFlux> fluxes_;
};

}  // namespace tribodamage::solver
