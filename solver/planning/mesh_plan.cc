#include "solver/planning/mesh_plan.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "mesh/adapt/refined_body.h"
#include "solver/motion/motion.h"
#include "solver/motion/stroke.h"
#include "solver/planning/contact_estimates.h"
#include "solver/planning/load_features.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

/// Per unit thickness.
double greatest_load(const Regime& regime, double cycle) {
  const Problem& problem = regime.problem;
  double load = 0;
  for (const double cycle_time : regime.schedule.instants(cycle, 0.5)) {
    load = std::max(load, contact_of(problem).normal_load(moment(cycle, problem.motion, cycle_time)));
  }
  return load / problem.thickness;
}

/// Per unit thickness, where the case gives none: roughly Hertz's for the approach, or else for a contact a
/// twentieth as wide as it may be.
double guessed_load(const Regime& regime, double compliance, double curvature, double limit) {
  const Problem& problem = regime.problem;
  const bool is_line = problem.geometry() == mesh::Geometry::plane_strain;
  curvature = std::max(curvature, 1e-3 / limit);
  double approach = 0;
  for (const double cycle_time : regime.schedule.instants(regime.end(), 0.5)) {
    const Conditions when = moment(regime.end(), problem.motion, cycle_time);
    approach = std::max(approach, contact_of(problem).approach.value_or(0)(when));
  }
  // The bodies of a line contact give several times as much as its surfaces close.
  const double half_width = approach > 0 ? std::sqrt(approach / curvature / (is_line ? 4 : 1)) : limit / 20;
  return (is_line ? std::numbers::pi / 4 : 4 * half_width / 3 / problem.thickness) * half_width * half_width *
         curvature / compliance;
}

/// The cross-section that a body loses, if its coefficient is a constant.
/// Otherwise the coarse solve has to find it.
double worn_section(const Regime& regime, std::size_t body, double load) {
  const Problem& problem = regime.problem;
  const Quantity& friction = contact_of(problem).friction;
  const MotionSettings& motion = problem.motion;
  const auto& wear = problem.bodies[body].material.wear;
  if (!wear || !wear->coefficient.is_constant() || !friction.is_constant() ||
      motion.kind == MotionKind::rolling || motion.tangential_load ||
      problem.bodies[body].material.restoration_rate) {
    return 0;
  }
  const double distance = motion.kind == MotionKind::reciprocating ? Stroke(motion).way_per_cycle()
                                                                   : motion.speed * motion.period;
  return wear->depth_per_pressure_and_slip({}, friction({})) * load * distance *
         (regime.end() - regime.begin());
}

/// How far from its start a reciprocating body turns back.
std::vector<double> turning_points_of(const Problem& problem) {
  std::vector<double> distances;
  if (problem.motion.kind == MotionKind::reciprocating && !problem.motion.tangential_load) {
    const Stroke stroke(problem.motion);
    std::ranges::transform(stroke.reversals(), std::back_inserter(distances),
                           [&](double time) { return std::abs(stroke.at(time)); });
  }
  return distances;
}

double fastest_speed(const MotionSettings& motion) {
  double speed = motion.speed;
  if (motion.kind == MotionKind::reciprocating && !motion.tangential_load) {
    const Stroke stroke(motion);
    for (int i = 0; i < 256; ++i) {
      speed = std::max(speed, std::abs(stroke.rate(motion.period * i / 256)));
    }
  }
  return speed;
}

/// What all the regimes together ask of the contact.
struct Demands {
  double load = 0;
  double starting_load = std::numeric_limits<double>::infinity();  ///< the least that a regime begins with
  double speed = 0;
  std::array<double, 2> worn_sections{};
  std::vector<double> turns;

  explicit Demands(const std::vector<Regime>& regimes) {
    for (const Regime& regime : regimes) {
      double own_load = 0;
      for (const double cycle : regime.schedule.stages()) {
        own_load = std::max(own_load, greatest_load(regime, cycle));
      }
      load = std::max(load, own_load);
      starting_load =
          own_load > 0 ? std::min(starting_load, greatest_load(regime, regime.begin())) : starting_load;
      speed = std::max(speed, fastest_speed(regime.problem.motion));
      worn_sections[upper] += worn_section(regime, contact_of(regime.problem).upper, own_load);
      worn_sections[lower] += worn_section(regime, contact_of(regime.problem).lower, own_load);
      std::ranges::copy(turning_points_of(regime.problem), std::back_inserter(turns));
    }
    std::ranges::sort(turns);
    turns.erase(std::ranges::unique(turns).begin(), turns.end());
  }
};

mesh::Features load_features_of(const std::vector<Regime>& regimes, std::size_t body) {
  mesh::Features all;
  for (std::size_t i = 0; i < regimes.size(); i += 1 + regimes.size() / 12) {
    const auto& [problem, schedule] = regimes[i];
    const mesh::Features found = find_load_features(problem, schedule, problem.bodies[body]);
    all.interfaces = found.interfaces;
    all.arcs.insert(all.arcs.end(), found.arcs.begin(), found.arcs.end());
    all.depths.insert(all.depths.end(), found.depths.begin(), found.depths.end());
  }
  return all;
}

}  // namespace

MeshPlan::MeshPlan(const Problem& problem, const std::vector<Regime>& regimes) : problem_(problem) {
  for (std::size_t body = 0; body < problem.bodies.size(); ++body) {
    load_features_.push_back(load_features_of(regimes, body));
  }
  if (!problem.contact) {
    return;
  }
  const Demands demands(regimes);
  double load = demands.load;
  fastest_ = demands.speed;
  turns_ = demands.turns;
  const bool is_load_given = problem.contact->is_pressed && !problem.contact->approach;
  if (load <= 0 && is_load_given) {
    throw BadInput("contact.normal_load",
                   "is zero all through the run. Give a load that presses the bodies together");
  }
  double curvature = 0;
  double cross_curvature = 0;
  double half_length = std::numeric_limits<double>::infinity();  // along y
  double compliance = 0;                                         // 1 / E*
  limit_ = std::numeric_limits<double>::infinity();
  for (const Body& body : problem.bodies) {
    const auto [along, across] = body.shape.tip_curvatures();
    curvature += along;
    cross_curvature += across;
    half_length = std::min(half_length, body.shape.half_width());
    if (body.roughness) {
      largest_cell_ = std::min(largest_cell_, body.roughness->shortest_wavelength / 4);
    }
    compliance += 1 / body.base_material().plane_strain_modulus();
    limit_ = std::min(limit_, mesh::contact_limit(body.shape));
  }
  if (count_bodies(&mesh::Meshing::is_generated) == 0) {
    const double everywhere = std::numeric_limits<double>::infinity();
    zone_ = {.fine_reach = everywhere, .reach = everywhere};
    return;
  }
  if (!is_load_given) {
    load = guessed_load(regimes.front(), compliance, curvature, limit_);
  }
  const Body& track = problem.bodies[problem.contact->lower];
  const std::vector<double>& turns = demands.turns;
  const double stroke_reach = turns.empty() ? 0 : std::ranges::max(turns);
  if (has_kinetics(track) || wears(track) || problem.heat.enabled) {
    turning_points_ = turns;
  }
  const auto require_room = [&](double half_width) {
    if (const double room = track.shape.room_for_stroke(half_width); stroke_reach > room) {
      throw BadInput(problem.motion.stroke_speed ? "motion.speed" : "motion.amplitude",
                     fmt::format("takes the lower body {:.4g} m from its start, and \"{}\" has room for "
                                 "{:.4g} m. Make it a longer block",
                                 stroke_reach, track.name, room));
    }
  };
  if (curvature <= 0) {
    require_room(limit_);
    plan_flat(load, compliance);
    return;
  }
  const bool is_line = problem.geometry() == mesh::Geometry::plane_strain;
  const ContactEstimate estimate =
      is_line ? line_contact(load, compliance, curvature)
              : point_contact(load * problem.thickness, compliance, curvature, cross_curvature, half_length);
  const double half_width = estimate.half_width;
  elongation_ = estimate.elongation;
  hertz_ = {half_width, estimate.peak_pressure};
  if (half_width > limit_ / 2 && !ends_at_edge(limit_)) {
    throw BadInput(
        "contact.normal_load",
        fmt::format("gives a Hertz half-width of {:.3g} m, over 0.3 of a body's radius, where small "
                    "strains do not hold. Lower the load, or check the thickness and the moduli",
                    half_width));
  }
  require_room(half_width);
  // A worn flat of half-width b takes the section (2/3) b³ / R. A short stroke wears a matching groove.
  const auto flat_of = [&](double section) {
    // On a sphere it takes the volume π b⁴ / (4R).
    return is_line ? std::cbrt(std::pow(half_width, 3) + 1.5 * section / curvature)
                   : std::pow(std::pow(half_width, 4) + 4 * section * problem.thickness /
                                                            (std::numbers::pi * curvature * elongation_),
                              0.25);
  };
  const double own_section = demands.worn_sections[upper];
  const double groove = turns.empty() ? 0 : demands.worn_sections[lower];
  const double widest = flat_of(own_section + groove);
  double farthest = flat_of(own_section + groove * widest / (widest + stroke_reach));
  if (const double way = passage_of(problem, lower).length(); !is_line && way > 0 && cross_curvature > 0) {
    // A groove of half-width b has the section (2/3) b³ / R.
    const double section = demands.worn_sections[lower] * problem.thickness / way;
    farthest =
        std::cbrt(std::pow(farthest, 3) + 1.5 * section / (cross_curvature * std::pow(elongation_, 3)));
  }
  const double first_share = is_load_given ? std::max(demands.starting_load / load, 1.0 / 16) : 1;
  set_zone(0, std::min(half_width * std::sqrt(first_share), limit_), farthest);
}

void MeshPlan::plan_flat(double load, double compliance) {
  const mesh::Shape& pad = problem_.bodies[contact_of(problem_).upper].shape;
  const double flat = pad.half_length() - pad.edge_radius;
  if (pad.edge_radius == 0 || flat >= limit_) {
    set_zone(0, mesh::flat_half_width(pad, limit_), limit_);
    return;
  }
  const bool is_pad = pad.geometry == mesh::Geometry::plane_strain;
  const double half_width = std::min(rounded_flat_half_width(is_pad ? load : load * problem_.thickness,
                                                             compliance, flat, pad.edge_radius, is_pad),
                                     limit_);
  rim_ = {flat, half_width};
  set_zone(0, half_width, half_width);
}

bool MeshPlan::ends_at_edge(double reach) const {
  return std::ranges::any_of(problem_.bodies, [&](const Body& body) {
    return body.shape.has_sharp_edge() && mesh::contact_limit(body.shape) == reach;
  });
}

void MeshPlan::set_zone(double centre, double half_width, double farthest) {
  farthest_ = farthest;
  zone_ = {.centre = centre,
           .half_width = half_width,
           .first_layer = half_width / 64,
           .turning_points = turning_points_,
           .largest_cell = largest_cell_,
           .elongation = elongation_};
  zone_.pin_radius = problem_.bodies[contact_of(problem_).upper].shape.outline_radius();
  zone_.fine_reach = std::min(problem_.mesh.fine_half_width.value_or(1.25 * farthest), limit_);
  zone_.reach = 1.4 * std::max(zone_.fine_reach, farthest);
  if (zone_.reach > 0.85 * limit_) {
    zone_.reach = limit_;  // and no sliver of a cell is left beyond it
  }
  if (ends_at_edge(zone_.reach) && 1.25 * farthest >= limit_) {
    zone_.sharp_points = {-limit_, limit_};
    zone_.sharp_cell = half_width / 200;
    if (problem_.damage.averaging_length > 0) {
      zone_.sharp_cell = std::min(zone_.sharp_cell, problem_.damage.averaging_length / 40);
    }
  } else if (!rim_.empty()) {
    // The pressure peaks between the two, and an elastic pad's edge is a little off a half-space's.
    for (const double share : {0.0, 0.3, 0.6, 0.9, 1.2}) {
      const double x = std::lerp(rim_[0], rim_[1], share);
      zone_.sharp_points.insert(zone_.sharp_points.end(), {-x, x});
    }
    zone_.sharp_cell = std::max((rim_[1] - rim_[0]) / 12, half_width / 2000);
  } else if (!cusps_.empty()) {
    zone_.sharp_points = cusps_;
    zone_.sharp_cell = half_width / 600;
  }
  if (!zone_.sharp_points.empty()) {
    zone_.first_layer = std::min(zone_.first_layer, zone_.sharp_cell);
  }
  const double cells = 2 * zone_.fine_reach * std::max(elongation_, 1.0) / largest_cell_;
  if (const double most = problem_.bodies[0].shape.is_solid() ? 40 : 800; cells > most) {
    const Body& rough = problem_.bodies[problem_.bodies[0].roughness ? 0 : 1];
    throw BadInput("bodies." + rough.name + ".roughness",
                   fmt::format("its wavelengths from {:.3g} m need {:.0f} cells across the contact, and the "
                               "limit is {}. Give a cutoff of at least {:.3g} m",
                               4 * largest_cell_, cells, most, 4.4 * largest_cell_ * cells / most));
  }
  if (const auto peclet = peclet_number()) {
    // Heat gets a / √Pe deep while a point crosses the contact.
    zone_.first_layer = std::min(zone_.first_layer, half_width / std::sqrt(*peclet) / 16);
  }
}

std::optional<double> MeshPlan::peclet_number() const {
  if (fastest_ == 0 || !problem_.heat.enabled || zone_.half_width == 0) {
    return std::nullopt;
  }
  const materials::Material& material = problem_.bodies[contact_of(problem_).lower].material;
  return fastest_ * zone_.half_width * material.heat_capacity() / (2 * material.conductivity);
}

std::shared_ptr<const mesh::ImportedBody> MeshPlan::refined(const Body& body, double refinement) const {
  if (!is_adapted(problem_, body)) {
    return nullptr;
  }
  mesh::SizeField sizes = refinement_.contact;
  for (mesh::FineSpot& spot : sizes.spots) {
    spot.centre[body.shape.normal_axis()] += body.shape.is_upper ? refinement_.drop : 0;
  }
  std::ranges::copy(refinement_.hot[body.shape.is_upper ? upper : lower], std::back_inserter(sizes.spots));
  try {
    return std::make_shared<const mesh::ImportedBody>(
        mesh::refined_body(*body.shape.imported, sizes, refinement));
  } catch (const BadInput& fault) {
    throw BadInput("bodies." + body.name + ".mesh", fault.what());
  }
}

mesh::Layout MeshPlan::layout(std::size_t body, double refinement) const {
  const mesh::Shape& shape = problem_.bodies[body].shape;
  const double averaging = problem_.damage.averaging_length;
  return mesh::layout_of(shape,
                         {.zone = problem_.contact ? &zone_ : nullptr,
                          .face_cell = averaging > 0 ? averaging / 20 : shape.full_depth(),
                          .features = load_features_[body],
                          .turns = shape.is_upper ? std::vector<double>() : turns_,
                          .takes_damage = has_kinetics(problem_.bodies[body]),
                          .refinement = refinement * refinement_.level,
                          .refined = refined(problem_.bodies[body], refinement * refinement_.level),
                          .is_linear = refinement < problem_.mesh.refinement && refinement_.passes == 0});
}

std::ptrdiff_t MeshPlan::count_bodies(bool mesh::Meshing::*trait) const {
  return std::ranges::count_if(problem_.bodies,
                               [&](const Body& body) { return mesh::meshing_of(body.shape).*trait; });
}

bool MeshPlan::narrow(double centre) {
  if (count_bodies(&mesh::Meshing::has_rows) < 2) {
    return false;
  }
  set_zone(centre, zone_.half_width / 4, farthest_);
  return true;
}

bool MeshPlan::correct(const Extent& first, double farthest) {
  if (zone_.half_width == 0) {
    return false;
  }
  // A rough contact is many small patches, which have their own cell size.
  // That of a part is only as well known as its own cells allow.
  const bool is_unsure =
      std::isfinite(largest_cell_) || (first.points < 8 && count_bodies(&mesh::Meshing::is_generated) < 2);
  const double length = is_unsure ? 2 * zone_.half_width : first.length;
  const bool too_coarse = first.points > 0 && length / 2 < 0.7 * zone_.half_width;
  const bool too_narrow =
      farthest > zone_.fine_reach / 1.1 && zone_.fine_reach < limit_ && !problem_.mesh.fine_half_width;
  // Tension peaks in a cusp at the trailing edge, which is worth resolving if that edge stays put.
  const bool has_cusp = rim_.empty() && count_bodies(&mesh::Meshing::has_rows) == 2 &&
                        problem_.damage.stress_measure == materials::StressMeasure::max_principal &&
                        std::ranges::any_of(problem_.bodies, has_kinetics) &&
                        std::ranges::none_of(problem_.bodies, wears) && first.points > 0 &&
                        farthest <= 1.001 * first.reach() && farthest < limit_;
  const bool cusp_missed =
      has_cusp && !too_coarse &&
      (cusps_.empty() ||
       std::max(std::abs(cusps_[0] - first.begin), std::abs(cusps_[1] - first.end)) > 2 * zone_.sharp_cell);
  if (!too_coarse && !too_narrow && !cusp_missed) {
    return false;
  }
  if (cusp_missed) {
    cusps_ = {first.begin, first.end};
  }
  set_zone(too_coarse ? first.centre() : zone_.centre, too_coarse ? first.length / 2 : zone_.half_width,
           too_narrow ? std::max(farthest, farthest_) : farthest_);
  return true;
}

bool MeshPlan::widen() {
  if (std::isfinite(refinement_.most_gap)) {
    refinement_.most_gap = std::numeric_limits<double>::infinity();
    return true;
  }
  if (zone_.reach >= limit_ || zone_.half_width == 0) {
    return false;
  }
  set_zone(zone_.centre, zone_.half_width, 2 * zone_.reach);
  return true;
}

}  // namespace tribodamage::solver
