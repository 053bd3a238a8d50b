#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/fem/algebra.h"

namespace tribodamage::solver {

/// `forward` is slip of the lower surface to +x under the upper one.
enum class Status : std::uint8_t { open, stuck, forward, backward };

/// Signorini contact with Coulomb friction at m points, under a given normal load.
/// With t the traction on the upper body (m shears along +x, then m pressures):
///
///     gap  = free_gap  + (compliance · t)_normal + softening × pressure − approach
///     slip = free_slip − (compliance · t)_tangential + slip_per_shift × shift
struct ContactEquations {
  const Matrix* compliance = nullptr;
  Vector free_gap;
  Vector free_slip;  ///< since the last instant
  Vector friction;
  Vector areas;
  double load = 0;      ///< Σ area × pressure
  bool slides = false;  ///< every point in contact slips forward, whatever `slip` is
  Vector softening = Vector::Zero(areas.size());
  Vector slip_per_shift = Vector::Ones(areas.size());
  /// The part of each tangent, and then of each normal, that lies along the load and the approach.
  Vector along_load =
      (Vector(2 * areas.size()) << Vector::Zero(areas.size()), Vector::Ones(areas.size())).finished();
  double shift = 0;
  std::optional<double> tangential_load;  ///< Σ area × shear; the shift is then solved for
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

  [[nodiscard]] Vector stacked() const { return (Vector(2 * shear.size()) << shear, pressure).finished(); }
  /// The points in contact.
  [[nodiscard]] std::vector<int> closed() const;
};

/// A primal-dual active-set method, with no penalty: a closed point has no gap, and a stuck one no slip.
/// `guess` is empty for a cold start. Gives nothing if no set satisfies all the conditions.
std::optional<Tractions> solve_contact(const ContactEquations& equations, std::vector<Status> guess);

}  // namespace tribodamage::solver
