#pragma once

#include <array>
#include <memory>
#include <span>

#include "solver/elasticity/stress_recovery.h"
#include "solver/fem/elements.h"
#include "solver/linalg/linear_system.h"

namespace tribodamage::solver {

/// The twist of a body of revolution, which its other displacements do not feel. With φ the angle by which a
/// ring has turned, ∇·(μ r² ∇φ) = 0 and the shear stresses on it are μ r ∇φ.
class Torsion {
 public:
  /// `transfer` takes values at the contact's points to the nodes, and `arms` are their radii.
  Torsion(const Problem& problem, const Body& body, const Elements<2>& elements,
          const NodalProperties& properties, const SparseMatrix& transfer, const Vector& arms, Meter& meter);

  /// Displacement per traction round the axis, at the points.
  [[nodiscard]] Matrix compliance() const;

  /// Adds the components yz and xz, with z round the axis. `tractions` has a row an instant.
  void add_to(Stresses& stresses, const Matrix& tractions) const;

 private:
  SparseMatrix torques_;  ///< at the DoFs, per traction
  std::vector<int> surface_;
  Vector inverse_areas_;
  std::array<SparseRows, 2> shears_;  ///< at the nodes, per angle
  std::unique_ptr<LinearSystem> solver_;
};

}  // namespace tribodamage::solver
