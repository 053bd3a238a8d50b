#include "solver/motion/contact_pair.h"

#include <algorithm>
#include <cmath>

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

ContactLoading ContactPair::loading(const Conditions& when, const Vector& worn_gap,
                                    const Drive& drive) const {
  ContactLoading loading{
      .load = settings_.normal_load(when) / problem_.thickness, .drive = drive, .worn_gap = worn_gap};
  for (const std::size_t side : {upper, lower}) {
    const auto& constant = constant_unloaded_[side];
    loading.unloaded[side] = constant ? *constant : unloaded_surface_(side, when);
  }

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

void ContactPair::press(ContactLoading loading, double refinement, ContactState& state,
                        const std::function<void()>& after_increment) const {
  // A line contact widens as the root of its load. Each increment should move its edges by under a node.
  const double from = std::sqrt(state.tractions.pressure.dot(interface_.areas));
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
