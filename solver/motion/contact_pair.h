#pragma once

#include <array>
#include <functional>
#include <optional>

#include "solver/contact/dry/coupled_contact.h"
#include "solver/problem/conditions.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// Two reduced bodies and what the case says of their contact. Every motion drives one of these.
class ContactPair {
 public:
  using UnloadedSurface = std::function<SurfaceResponse(std::size_t side, const Conditions&)>;

  /// Unless `warms_in_cycle`, an unloaded surface is taken to change only with what the case gives.
  ContactPair(const Problem& problem, const Interface& interface, std::shared_ptr<const PairOperator> bodies,
              UnloadedSurface unloaded_surface, bool warms_in_cycle, Meter& meter);

  [[nodiscard]] const Interface& interface() const { return interface_; }
  [[nodiscard]] const CoupledContact& contact() const { return contact_; }
  [[nodiscard]] const Body& body(std::size_t side) const;

  /// The loading at one moment, with no wear of its own. `worn_gap` is at the interface's points.
  [[nodiscard]] ContactLoading loading(const Conditions& when, const Vector& worn_gap,
                                       const Drive& drive) const;

  /// How far the upper body's holder has moved along each axis and turned about it, but for its approach.
  [[nodiscard]] Resultant holder_motion(const Conditions& when, const Tractions& tractions) const;

  /// What a passing cylinder adds to the gap by its smaller radius, once it has lost a depth all round.
  [[nodiscard]] Vector rounding_gap(std::size_t side, double depth) const;

  /// Takes `state` to the loading in increments of load, since friction remembers the path.
  /// Calls `after_increment` for each.
  void press(ContactLoading loading, double refinement, ContactState& state,
             const std::function<void()>& after_increment = {}) const;

  /// A body's wear depth per unit of pressure and of slip, at each point. Zero if it has no wear law.
  /// The position in `when` is that of the contact on the body.
  [[nodiscard]] Vector wear_factors(std::size_t side, const Conditions& when, const ContactState& state,
                                    const Vector& wear_depth, const Vector& slip_speed) const;

 private:
  void add_holder(const Conditions& when, ContactLoading& loading) const;
  /// The first loading. The bodies are seated, and then what else moves them is brought on.
  void press_first(const ContactLoading& loading, double refinement, ContactState& state) const;

  /// `evaluate(conditions, point)` at each point. An open point is taken at the contact's mean pressure,
  /// so that a formula is never asked for its value at none.
  [[nodiscard]] Vector at_points(Conditions when, const ContactState& state, const Vector& temperature_rise,
                                 const Vector& wear_depth, const Vector& slip_speed,
                                 const std::function<double(const Conditions&, int)>& evaluate) const;

  const Problem& problem_;
  const Contact& settings_;
  const Interface& interface_;
  CoupledContact contact_;
  UnloadedSurface unloaded_surface_;
  std::array<Vector, rigid_motions> holder_displacements_;  ///< per unit of each that is given
  std::array<std::optional<SurfaceResponse>, 2> constant_unloaded_;
};

}  // namespace tribodamage::solver
