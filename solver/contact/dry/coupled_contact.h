#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "materials/base/failure.h"
#include "solver/contact/dry/pair_operator.h"
#include "solver/heat/surface_operator.h"
#include "solver/problem/meter.h"

namespace tribodamage::solver {

/// The contact has no stable steady state on this mesh.
class ThermoelasticInstability : public NoConvergence {
 public:
  explicit ThermoelasticInstability(double hottest_x);
  /// Where the pressure was gathering.
  [[nodiscard]] double hottest_x() const { return hottest_x_; }

 private:
  double hottest_x_;
};

/// The interface at one instant. Arrays of two are for the upper and the lower body.
struct ContactState {
  Tractions tractions;
  Vector friction;
  PartitionRule partition;
  Vector offset;  ///< the elastic displacement of the lower surface along the tangents, less the upper one's
  Vector slip_speed;
  std::array<Vector, 2> heat_flux;  ///< as the bodies' matrices take it, with the returned convection
  std::array<Vector, 2> temperature_rise;
  std::array<double, 2>
      friction_heat{};      ///< per unit thickness, without what different bulk temperatures conduct
  double thermal_gain = 0;  ///< see thermoelastic_gain

  [[nodiscard]] SurfaceLoads loads_on(std::size_t side) const {
    return {(side == upper ? 1.0 : -1.0) * tractions.stacked(), heat_flux[side]};
  }
};

/// Per area, at each point, in the increment from one state to the next.
inline Vector friction_work(const ContactState& from, const ContactState& to) {
  const Vector limit = (to.friction.cwiseProduct(to.tractions.pressure) +
                        from.friction.cwiseProduct(from.tractions.pressure)) /
                       2;
  return limit.cwiseProduct(to.tractions.slip_size());
}

/// What may depend on the pressure and temperature that are being solved for.
struct ContactCoefficients {
  Vector friction;
  Vector wear_per_pressure;  ///< the gap that this step's own wear opens
  PartitionRule partition;
};

/// How the lower body is moved along x.
struct Drive {
  double sliding_speed = 0;               ///< above zero, every point in contact slips forward at it
  bool rolls = false;                     ///< steadily; slip and shift are then per distance rolled
  double shift = 0;                       ///< of the clamped face, since the last instant
  std::optional<double> tangential_load;  ///< per unit thickness, in place of the shift
  double speed_per_slip = 0;
  bool is_in_one_row = true;  ///< the points follow one another along the motion
  Vector creep;               ///< in rolling, the rigid slip per distance beside the shift; empty for none
  Vector arms;  ///< in turning, each point's distance from the axis, and then the speed is an angular one

  [[nodiscard]] Vector sliding_speeds(Eigen::Index points) const {
    return arms.size() > 0 ? Vector(sliding_speed * arms) : Vector::Constant(points, sliding_speed);
  }

  [[nodiscard]] Vector slip_speeds(const Tractions& tractions) const {
    Vector slip = is_in_one_row ? tractions.slip : tractions.slip_size();
    if (const Eigen::Index inner = slip.size() - 1; rolls && is_in_one_row) {
      // A point's slip is that of the way up to it, so the way on from it counts for half.
      slip.head(inner) = (tractions.slip.head(inner) + tractions.slip.tail(inner)) / 2;
    }
    return sliding_speeds(slip.size()) + speed_per_slip * slip.cwiseAbs();
  }
};

/// What the upper body's holder does beside carrying the normal load.
struct HolderLoading {
  std::optional<double> approach;  ///< in place of that load
  bool is_captive = false;         ///< as in ContactEquations
  Vector displacement;             ///< of its surface, by the given motions; empty for none
  Matrix motions;                  ///< the same per unit of each free one
  Vector loads;                    ///< on those, per unit thickness
  std::vector<std::string> keys;   ///< that free them
};

struct ContactLoading {
  double load = 0;  ///< per unit thickness
  Drive drive;
  Vector worn_gap;
  /// The gap that this step's own wear opens all along a groove, per pressure. Empty for none.
  SparseMatrix groove_per_pressure;
  std::array<SurfaceResponse, 2> unloaded;
  std::function<ContactCoefficients(const ContactState&)> coefficients;
  HolderLoading holder;
};

/// Contact, friction, heat partition and expansion, solved together at the interface's points.
class CoupledContact {
 public:
  /// `convection` is each body's coefficient at the points.
  CoupledContact(const Interface& interface, std::shared_ptr<const PairOperator> bodies,
                 std::array<Vector, 2> convection, Meter& meter);

  [[nodiscard]] const Vector& convection(std::size_t side) const { return convection_[side]; }

  /// The state before the bodies meet.
  [[nodiscard]] ContactState apart(const std::array<SurfaceResponse, 2>& unloaded) const;

  /// Slip is counted from `before`. Throws NoConvergence, which is a ThermoelasticInstability only if the
  /// feedback of the heat is the cause. The search starts from `guess`, or else from `before`.
  [[nodiscard]] ContactState solve(const ContactLoading& loading, const ContactState& before,
                                   const ContactState* guess = nullptr) const;

  /// How far the tractions move the upper surface along x, relative to the lower one.
  [[nodiscard]] Vector elastic_shift(const Tractions& tractions) const {
    return bodies_->displacement(tractions.stacked()).head(interface_.size());
  }

  /// The tractions that the same loading would give if the heat of the contact expanded nothing.
  [[nodiscard]] Tractions without_expansion(const ContactLoading& loading, const ContactState& state) const;

 private:
  struct Pass;
  struct Attempt;

  [[nodiscard]] ContactEquations mechanical_equations(const ContactLoading& loading,
                                                      const ContactCoefficients& coefficients,
                                                      const Vector& offset_before) const;
  [[nodiscard]] std::optional<Pass> pass(const ContactLoading& loading,
                                         const ContactCoefficients& coefficients, const ContactState& before,
                                         const Tractions& guess, const std::vector<int>& touching,
                                         const Vector* released) const;
  [[nodiscard]] Attempt settle(const ContactLoading& loading, const ContactState& before,
                               ContactState state) const;
  [[nodiscard]] Attempt follow_warming(const ContactLoading& loading, const ContactState& before,
                                       ContactState state) const;
  /// Throws BadInput if the contact cannot carry the upper body's loads.
  void require_equilibrium(const ContactLoading& loading, const ContactState& state) const;
  [[nodiscard]] static Attempt if_stable(Pass solved);

  const Interface& interface_;
  std::shared_ptr<const PairOperator> bodies_;
  std::array<Vector, 2> convection_;
  Meter& meter_;
};

}  // namespace tribodamage::solver
