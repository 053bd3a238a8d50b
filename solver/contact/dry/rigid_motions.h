#pragma once

#include "solver/contact/dry/active_set.h"

namespace tribodamage::solver {

/// The rigid motions q that border the equations of a fixed active set: the approach, the shift, and then the
/// free ones. Each is scaled so that no point moves by more than q.
///
///     compliance · t − closes · q = free slip, or − free gap
///     carriedᵀ · t + spring × q = load,   or q = given
struct RigidMotions {
  explicit RigidMotions(const ContactEquations& equations);

  [[nodiscard]] Eigen::Index count() const { return given.size(); }

  /// The right side of their own equations, with loads per `area` and motions per `compliance`. In those
  /// units `own` is the diagonal.
  [[nodiscard]] Vector right_side(double area, double compliance) const;

  /// Fills in the motions, the gap and the slip.
  void complete(const ContactEquations& equations, const Vector& motions, Tractions& tractions) const;

  /// The first that has run away, as the contact does not carry its load, or −1. `size` is the contact's.
  [[nodiscard]] Eigen::Index runaway(const ContactEquations& equations, const Tractions& tractions,
                                     double size) const;

  Matrix closes;   ///< a column a motion, and a row a stacked traction
  Matrix carried;  ///< the same; zero for a given motion
  Vector given;
  Vector own;  ///< 1 for a given motion. A loaded one that the contact need not fix has a very soft spring
  Vector units;
  std::vector<int> loaded;
};

/// With every point open, so that only the springs hold the bodies.
Tractions open_contact(const ContactEquations& equations);

}  // namespace tribodamage::solver
