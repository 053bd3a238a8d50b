#pragma once

#include <vector>

#include "solver/contact/dry/active_set.h"
#include "solver/contact/dry/rigid_motions.h"
#include "solver/linalg/dense_lu.h"

namespace tribodamage::solver {

/// The tractions if every point keeps a given status, on a dense compliance with friction along x alone.
/// The unknowns are the closed points' pressures, the stuck points' shears and the rigid motions.
///
/// One status differs from the last at a few points, so the factors are kept, and bordered by what differs.
class FixedActiveSetSystem {
 public:
  explicit FixedActiveSetSystem(const ContactEquations& equations)
      : equations_(equations), rigid_(equations), m_(static_cast<int>(equations.areas.size())) {}

  [[nodiscard]] Tractions solve(const std::vector<Status>& status);

 private:
  /// A traction, by its place among the stacked ones, and the shear that it drags along.
  struct Unknown {
    int index = 0;
    double drag = 0;
  };
  using Unknowns = std::vector<Unknown>;

  [[nodiscard]] Unknowns unknowns_of(const std::vector<Status>& status) const;
  /// An unknown's part in the equations of `rows`, and then in those of the rigid motions.
  void fill_column(const Unknown& unknown, const Unknowns& rows, double* column) const;
  /// Of one traction's equation.
  [[nodiscard]] double right_of_row(int index) const;
  void factorise(const Unknowns& unknowns);
  /// All the stacked tractions that are unknowns, and then the rigid motions. Empty if too much
  /// differs from the factors.
  [[nodiscard]] Vector solve_bordered(const Unknowns& unknowns) const;

  const ContactEquations& equations_;
  RigidMotions rigid_;
  int m_;
  Unknowns factored_;
  DenseLu factors_;
  Vector right_;
  double scale_ = 1;  ///< of the compliance
  double area_ = 1;
};

/// +1 for forward slip, −1 for backward, and else 0.
double direction_of(Status status);

}  // namespace tribodamage::solver
