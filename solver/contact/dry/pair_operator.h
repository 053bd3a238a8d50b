#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "solver/contact/dry/active_set.h"
#include "solver/contact/projection/mortar.h"
#include "solver/heat/heat_partition.h"

// Arrays of two are for the upper and the lower body.
namespace tribodamage::solver {

/// How heat may cross an interface. It is released, and crosses, only at the `touching` points.
struct HeatContact {
  std::array<Vector, 2> unheated_rise;
  std::array<Vector, 2> convection;  ///< as in ThermalSurface
  PartitionRule rule;
  std::vector<int> touching;
};

/// What one body gets of the heat, at the points.
struct HeatTaken {
  Vector flux;  ///< as its matrix takes it, with the returned convection
  Vector rise;
  Vector rise_by_friction;
  double of_friction = 0;  ///< the whole heat, without what different bulk temperatures conduct
};

/// From the heat that is released at each point.
using HeatSharing = std::function<std::array<HeatTaken, 2>(const Vector& released)>;

/// What bears on the tractions beside the bodies' compliance.
struct Coupling {
  bool rolls = false;
  const SparseMatrix* groove_per_pressure = nullptr;
  const HeatContact* heat = nullptr;  ///< null if it expands nothing
  /// The heat that expands the bodies. If null, it is that of the pressure being solved for.
  const Vector* released = nullptr;
  Vector sliding_speeds;  ///< at the points, if they all slip forward

  [[nodiscard]] bool has_groove() const {
    return groove_per_pressure != nullptr && groove_per_pressure->size() > 0;
  }
};

/// Two bodies as their contact sees them, whether by dense matrices or by iteration.
class PairOperator {
 public:
  struct Solution {
    Tractions tractions;
    HeatSharing sharing;  ///< empty without heat
    /// See thermoelastic_gain. Empty unless sliding expands the bodies.
    std::function<double(const Tractions&)> gain;
  };

  virtual ~PairOperator() = default;
  [[nodiscard]] virtual bool has_heat() const = 0;
  [[nodiscard]] virtual bool expands() const = 0;
  /// Below this relative change, its solutions cannot be told apart.
  [[nodiscard]] virtual double resolution() const = 0;
  /// Of the upper surface, relative to the lower one.
  [[nodiscard]] virtual Vector displacement(const Vector& tractions) const = 0;
  /// The operator must outlive it.
  [[nodiscard]] virtual HeatSharing sharing(const HeatContact& contact) const = 0;
  /// `equations` have no compliance yet. Gives nothing if it finds no solution.
  [[nodiscard]] virtual std::optional<Solution> solve(ContactEquations equations, const Coupling& coupling,
                                                      const Tractions& guess) const = 0;
};

// What both kinds need.

/// What the points of a rolling surface gain on their way from upstream. `rows` are those of the tangents.
Matrix downstream_difference(const Interface& interface, const Matrix& rows);
/// Adds a displacement of the upper surface, relative to the lower one.
void displace(ContactEquations& equations, const Interface& interface, const Vector& displacement,
              bool rolls);
/// The heat that a body takes from its `flux` of friction, which raises it by `rise`.
double heat_of_friction(const Interface& interface, const HeatContact& contact, std::size_t side, Vector flux,
                        const Vector& rise);

}  // namespace tribodamage::solver
