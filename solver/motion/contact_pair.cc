#include "solver/motion/contact_pair.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Geometry>

#include "solver/heat/heat_system.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

bool varies(const std::optional<Quantity>& quantity) {
  return quantity && (quantity->varies_over_run() || quantity->varies_in_cycle());
}

bool has_varying_loads(const Body& body) {
  return varies(body.temperature) || varies(body.bulk_stress) ||
         std::ranges::any_of(body.boundaries, [](const Boundary& boundary) {
           return varies(boundary.pressure) || varies(boundary.temperature) || varies(boundary.heat_flux);
         });
}

Vector convection_at_points(const Problem& problem, const Body& body, const Interface& interface) {
  const Quantity convection =
      convection_on(problem, boundary_of(problem, body, body.shape.near_face())).value_or(Quantity(0));
  return Vector::NullaryExpr(interface.size(), [&](Eigen::Index point) {
    if (!interface.is_line()) {
      return convection({.position = {interface.x[point], interface.y[point], 0}});
    }
    const auto [x, y] = body.shape.point_at(body.shape.arc_at(interface.x[point]), 0);
    return convection({.position = {x, y, 0}});
  });
}

}  // namespace

ContactPair::ContactPair(const Problem& problem, const Interface& interface,
                         std::shared_ptr<const PairOperator> bodies, UnloadedSurface unloaded_surface,
                         bool warms_in_cycle, Meter& meter)
    : problem_(problem),
      settings_(contact_of(problem)),
      interface_(interface),
      contact_(interface, std::move(bodies),
               {convection_at_points(problem, body(upper), interface),
                convection_at_points(problem, body(lower), interface)},
               meter),
      unloaded_surface_(std::move(unloaded_surface)) {
  for (const std::size_t side : {upper, lower}) {
    if (!warms_in_cycle && !has_varying_loads(body(side))) {
      constant_unloaded_[side] = unloaded_surface_(side, {});
    }
  }
  Eigen::Vector3d centre(settings_.centre.data());
  centre[body(upper).shape.normal_axis()] -= interface.drop;
  for (int motion = 0; motion < rigid_motions; ++motion) {
    if (settings_.holder[motion].is_given()) {
      holder_displacements_[motion] = rigid_displacement(interface, motion, centre);
    }
  }
}

const Body& ContactPair::body(std::size_t side) const {
  return problem_.bodies[side == upper ? settings_.upper : settings_.lower];
}

Vector ContactPair::at_points(Conditions when, const ContactState& state, const Vector& temperature_rise,
                              const Vector& wear_depth, const Vector& slip_speed,
                              const std::function<double(const Conditions&, int)>& evaluate) const {
  const Vector& pressure = state.tractions.pressure;
  const double load = pressure.dot(interface_.areas);
  const double mean_pressure = load > 0 ? pressure.cwiseAbs2().dot(interface_.areas) / load
                                        : 1e-3 * body(upper).material.youngs_modulus;
  const double origin = when.position[0];
  Vector values(interface_.size());
  for (int point = 0; point < interface_.size(); ++point) {
    when.position[0] = origin + interface_.x[point];
    when.temperature = problem_.ambient_temperature + temperature_rise[point];
    when.pressure = pressure[point] > 0 ? pressure[point] : mean_pressure;
    when.speed = slip_speed[point];
    when.wear_depth = std::max(0.0, wear_depth[point]);
    values[point] = evaluate(when, point);
  }
  return values;
}

void ContactPair::add_holder(const Conditions& when, ContactLoading& loading) const {
  HolderLoading& holder = loading.holder;
  holder.is_captive = interface_.is_fit || !settings_.is_pressed;
  if (settings_.approach) {
    holder.approach = (*settings_.approach)(when);
  }
  Resultant pressures = loading.unloaded[upper].resultant;
  pressures.tail<3>() -= Eigen::Vector3d(settings_.centre.data()).cross(pressures.head<3>());
  // A holder that presses takes the body's other loads itself, so that the contact has the load as given.
  if (!settings_.is_pressed || !has_held_face(body(upper))) {
    loading.load -= pressures[body(upper).shape.normal_axis()];
  }
  for (int motion = 0; motion < rigid_motions; ++motion) {
    const auto& [load, displacement, key] = settings_.holder[motion];
    const Vector& per_unit = holder_displacements_[motion];
    if (displacement) {
      holder.displacement.conservativeResizeLike(Vector::Zero(per_unit.size()));
      holder.displacement += (*displacement)(when)*per_unit;
    } else if (load) {
      holder.keys.push_back(key);
      holder.motions.conservativeResize(per_unit.size(), std::ssize(holder.keys));
      holder.motions.rightCols<1>() = per_unit;
      holder.loads.conservativeResize(std::ssize(holder.keys));
      holder.loads.tail<1>()[0] = (*load)(when) / problem_.thickness + pressures[motion];
    }
  }
}

Resultant ContactPair::holder_motion(const Conditions& when, const Tractions& tractions) const {
  Resultant moved = Resultant::Zero();
  for (int motion = 0, solved = 0; motion < rigid_motions; ++motion) {
    if (const HolderMotion& given = settings_.holder[motion]; given.is_given()) {
      moved[motion] = given.displacement ? (*given.displacement)(when) : tractions.motions[solved++];
    }
  }
  return moved;
}

ContactLoading ContactPair::loading(const Conditions& when, const Vector& worn_gap,
                                    const Drive& drive) const {
  ContactLoading loading{
      .load = settings_.normal_load(when) / problem_.thickness, .drive = drive, .worn_gap = worn_gap};
  for (const std::size_t side : {upper, lower}) {
    const auto& constant = constant_unloaded_[side];
    loading.unloaded[side] = constant ? *constant : unloaded_surface_(side, when);
  }

  add_holder(when, loading);
  loading.coefficients = [this, when, worn_gap, drive](const ContactState& state) {
    const Vector mean_rise = (state.temperature_rise[upper] + state.temperature_rise[lower]) / 2;
    const auto values_of = [&](const Quantity& quantity) {
      if (quantity.is_constant()) {
        return Vector(Vector::Constant(interface_.size(), quantity(when)));
      }
      return at_points(when, state, mean_rise, worn_gap, drive.slip_speeds(state.tractions),
                       [&](const Conditions& at, int) { return quantity(at); });
    };
    ContactCoefficients coefficients{.friction = values_of(settings_.friction),
                                     .wear_per_pressure = Vector::Zero(interface_.size())};
    if (problem_.heat.share_to_lower) {
      coefficients.partition.share_to_lower = values_of(*problem_.heat.share_to_lower);
    }
    if (problem_.heat.conductance) {
      coefficients.partition.conductance = values_of(*problem_.heat.conductance);
    }
    return coefficients;
  };
  return loading;
}

Vector ContactPair::rounding_gap(std::size_t side, double depth) const {
  // Along its own normal, a gap has that already.
  const double curvature = interface_.is_line() ? body(side).shape.curvature() : 0;
  const double gain = curvature / std::max(1 - depth * curvature, 0.1) - curvature;
  return gain / 2 * Vector::Map(interface_.x.data(), interface_.size()).cwiseAbs2();
}

void ContactPair::press_first(const ContactLoading& loading, double refinement, ContactState& state) const {
  const int increments = settings_.friction.is_zero() ? 1 : static_cast<int>(std::ceil(12 * refinement));
  const auto in_part = [&](double seating, double rest) {
    ContactLoading part = loading;
    part.load *= settings_.is_pressed ? seating * seating : rest;
    part.holder.approach =
        loading.holder.approach ? std::optional(seating * *loading.holder.approach) : std::nullopt;
    part.holder.displacement *= rest;
    part.holder.loads *= rest;
    for (SurfaceResponse& surface : part.unloaded) {
      surface.displacement *= settings_.is_pressed ? 1 : rest;
    }
    return part;
  };
  state = contact_.apart(in_part(0, 0).unloaded);
  const auto is_displaced = [](const SurfaceResponse& surface) { return !surface.displacement.isZero(0); };
  const bool has_rest =
      (!settings_.is_pressed && (loading.load != 0 || std::ranges::any_of(loading.unloaded, is_displaced))) ||
      !loading.holder.displacement.isZero(0) || !loading.holder.loads.isZero(0);
  const bool needs_seating = settings_.is_pressed || interface_.is_fit || !has_rest;
  const int seatings = !needs_seating || (increments == 1 && has_rest) ? 0
                       : settings_.is_pressed                          ? increments
                                                                       : 1;
  for (int increment = 1; increment <= seatings; ++increment) {
    state = contact_.solve(in_part(static_cast<double>(increment) / seatings, 0), state);
  }
  for (int increment = 1; increment <= increments && has_rest; ++increment) {
    state = contact_.solve(in_part(1, static_cast<double>(increment) / increments), state);
  }
}

void ContactPair::press(ContactLoading loading, double refinement, ContactState& state,
                        const std::function<void()>& after_increment) const {
  const HolderLoading& holder = loading.holder;
  if (holder.is_captive || holder.approach || holder.displacement.size() + holder.loads.size() > 0) {
    // The instants of a cycle follow such loads closely enough.
    if (state.tractions.gap.isZero(0) && state.tractions.closed().empty()) {
      press_first(loading, refinement, state);
    } else {
      state = contact_.solve(loading, state);
    }
    if (after_increment) {
      after_increment();
    }
    return;
  }
  loading.load = std::max(loading.load, 0.0);
  // A line contact widens as the root of its load. Each increment should move its edges by under a node.
  const double from = std::sqrt(std::max(0.0, normal_force(interface_, state.tractions.stacked())));
  const double to = std::sqrt(loading.load);
  const double change = from == to ? 0 : std::abs(to - from) / std::max(from, to);
  const double full_increments = (interface_.components() == 3 ? 24 : 64) * refinement;
  const int increments = settings_.friction.is_zero() ? 1 : 1 + static_cast<int>(full_increments * change);
  for (int increment = 1; increment <= increments; ++increment) {
    loading.load = std::pow(std::lerp(from, to, static_cast<double>(increment) / increments), 2);
    state = contact_.solve(loading, state);
    if (after_increment) {
      after_increment();
    }
  }
}

Vector ContactPair::wear_factors(std::size_t side, const Conditions& when, const ContactState& state,
                                 const Vector& wear_depth, const Vector& slip_speed) const {
  const Body& worn = body(side);
  if (!wears(worn)) {
    return Vector::Zero(interface_.size());
  }

  return at_points(
      when, state, state.temperature_rise[side], wear_depth, slip_speed,
      [&](const Conditions& at, int point) {
        int material = interface_.is_line() ? 0 : interface_.materials[side][point];
        while (material + 1 < worn.wearing_layers && at.wear_depth >= worn.interfaces[material]) {
          ++material;
        }
        const auto& law = worn.material_at(material).wear;
        return law ? law->depth_per_pressure_and_slip(at, state.friction[point]) : 0;
      });
}

}  // namespace tribodamage::solver
