#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// `forward` is slip of the lower surface to +x under the upper one.
enum class Status : std::uint8_t { open, stuck, forward, backward };

class ApproximateCompliance;

/// Signorini contact with Coulomb friction at m points, under a given normal load.
/// With t the traction on the upper body (m shears along +x, then m pressures):
///
///     gap  = free_gap  + (compliance · t)_normal + wear_compliance × pressure − approach
///     slip = free_slip − (compliance · t)_tangential + slip_per_shift × shift
///
/// If friction acts across x too, m shears along +y come before the pressures, and their slips last.
struct ContactEquations {
  const Matrix* compliance = nullptr;
  ApproximateCompliance* approximate = nullptr;  ///< in its place, in the iterative solver
  Vector free_gap;
  Vector free_slip;  ///< since the last instant
  Vector friction;
  Vector areas;
  double load = 0;      ///< Σ area × pressure
  bool slides = false;  ///< every point in contact slips forward, whatever `slip` is
  Vector wear_compliance = Vector::Zero(areas.size());
  Vector slip_per_shift = Vector::Ones(areas.size());
  /// The part of each tangent, and then of each normal, that lies along the load.
  Vector along_load =
      (Vector(2 * areas.size()) << Vector::Zero(areas.size()), Vector::Ones(areas.size())).finished();
  /// The same of what each gap and slip gains by the approach, if that differs, as it does in rolling.
  Vector along_approach;
  double shift = 0;
  std::optional<double> tangential_load;  ///< Σ area × shear; the shift is then solved for
  std::optional<double> approach;         ///< in place of the load
  bool is_captive = false;                ///< the bodies may press on each other without a load, as in a fit
  /// Further motions of the upper body that are solved for: a column each, like `along_load` and
  /// `per_approach()`, and the load on each.
  Matrix along_motions;
  Matrix per_motion;
  Vector motion_loads;

  /// Violations below this share of the pressure or displacement scale are rounding.
  double rounding = 1e-9;

  [[nodiscard]] bool is_unloaded() const {
    return load <= 0 && !approach && !is_captive && motion_loads.isZero(0);
  }
  /// The size of an entry on the compliance's diagonal.
  [[nodiscard]] double own_compliance(Eigen::Index index) const;
  [[nodiscard]] const Vector& per_approach() const {
    return along_approach.size() > 0 ? along_approach : along_load;
  }
};

struct Tractions {
  std::vector<Status> status;
  Vector pressure;
  Vector shear;
  Vector gap;
  Vector slip;
  double approach = 0;
  double shift = 0;
  int iterations = 0;
  /// Along +y. Empty if friction acts along x alone.
  Vector cross_shear;
  Vector cross_slip;
  Vector motions;  ///< the further ones of ContactEquations

  [[nodiscard]] Vector stacked() const;
  [[nodiscard]] Vector shear_size() const;
  [[nodiscard]] Vector slip_size() const;
  /// The points in contact.
  [[nodiscard]] std::vector<int> closed() const;
};

/// A primal-dual active-set method, with no penalty: a closed point has no gap, and a stuck one no slip.
/// `guess` is empty for a cold start. Gives nothing if no set satisfies all the conditions.
std::optional<Tractions> solve_contact(const ContactEquations& equations, std::vector<Status> guess);

/// The same where friction acts across x too. The direction of slip is found by Newton's method, and a point
/// is `forward` or `backward` by its part along x.
std::optional<Tractions> solve_planar_contact(const ContactEquations& equations, const Tractions& guess);

// What both have in common.

/// One unknown while every point keeps its status: the traction that it stands for, and the part of the slip
/// and gap that it closes. Both are along x, across it, and along the normal.
struct ContactUnknown {
  int point = 0;
  Eigen::Vector3d traction;
  Eigen::Vector3d closes;
  double spring = 0;  ///< what it closes besides, by itself
};

void add_gap_and_slip(const ContactEquations& equations, Tractions& tractions);
/// Under a given tangential load, only a stuck point can fix the shift.
void keep_one_stuck(const ContactEquations& equations, const Vector& slip, std::vector<Status>& status);
/// With the bodies just touching.
Tractions unloaded_contact(const ContactEquations& equations);

}  // namespace tribodamage::solver
