#include "solver/results/records.h"

#include <limits>

#include <fmt/format.h>

#include "solver/results/body_results.h"
#include "solver/results/grid_builder.h"
#include "solver/results/surface_state.h"

namespace tribodamage::solver {
namespace {

void append_number(std::vector<Array>& arrays, const std::string& name, const char* unit, double value) {
  append_rows(arrays, {name, unit}, Vector::Constant(1, value));
}

void append_list(std::vector<Array>& arrays, const std::string& name, const char* unit,
                 const std::vector<double>& values) {
  append_rows(arrays, {name, unit}, Vector::Map(values.data(), std::ssize(values)));
}

void append_zone(std::vector<Array>& state, const mesh::ContactZone& zone) {
  append_list(state, "zone/turning_points", "m", zone.turning_points);
  append_number(state, "zone/centre", "m", zone.centre);
  append_number(state, "zone/half_width", "m", zone.half_width);
  append_number(state, "zone/fine_reach", "m", zone.fine_reach);
  append_number(state, "zone/reach", "m", zone.reach);
  append_number(state, "zone/first_layer", "m", zone.first_layer);
  append_number(state, "zone/sharp_cell", "m", zone.sharp_cell);
  append_list(state, "zone/sharp_points", "m", zone.sharp_points);
}

void append_contact(std::vector<Array>& state, const Interface& interface, const ContactState& contact) {
  append_list(state, "contact/x", "m", interface.x);
  append_rows(state, {"contact/pressure", "Pa"}, contact.tractions.pressure);
  append_rows(state, {"contact/shear", "Pa"}, contact.tractions.shear);
  append_rows(state, {"contact/offset", "m"}, contact.offset);
}

void append_history(std::vector<Array>& state, const std::string& group, const ExposureHistory& history,
                    const IndexSet& nodes) {
  for (const ExposureHistory::Record& record : history.records()) {
    append_number(state, group + "cycle", "cycles", record.cycle);
    Vector recession = record.recession;
    recession.conservativeResizeLike(
        Vector::Zero(std::max<Eigen::Index>(history.last().recession.size(), 1)));
    append_rows(state, {group + "recession", "m"}, recession.transpose());
    append_number(state, group + "ageing_rate", "1/cycle", record.ageing_rate);
    append_rows(state, {group + "exposure_rate", "1/cycle"}, nodes.whole(record.rate).transpose());
    append_rows(state, {group + "stress_sensitivity", "1"}, nodes.whole(record.sensitivity).transpose());
  }
  append_rows(state, {group + "exposure", "1"}, nodes.whole(history.last().exposure));
}

bool loses_material(const Problem& problem, std::size_t body) {
  const materials::Material& material = problem.bodies[body].material;
  return problem.contact &&
         (wears(problem.bodies[body]) || (material.kinetics && problem.damage.removes_material));
}

/// The tractions at the first instant of the greatest force, and each point's greatest temperatures.
void report_contact(const Problem& problem, const Interface& interface, const Snapshot& now,
                    Observer& observer) {
  const Instant* strongest = &now.solved.instants.front();
  std::array<Vector, 2> rise = strongest->contact.temperature_rise;
  const auto force = [&](const Instant& instant) {
    const Tractions& tractions = instant.contact.tractions;
    return std::hypot(tractions.pressure.dot(interface.areas), tractions.shear.dot(interface.areas));
  };
  for (const Instant& instant : now.solved.instants) {
    strongest = force(instant) > (1 + 1e-6) * force(*strongest) ? &instant : strongest;
    for (const std::size_t side : {upper, lower}) {
      rise[side] = rise[side].cwiseMax(instant.contact.temperature_rise[side]);
    }
  }
  for (std::size_t i = 0; i < interface.section.size(); ++i) {
    const int point = interface.section[i];
    if (problem.geometry() != mesh::Geometry::axisymmetric || interface.section_x[i] >= 0) {
      observer.on_row(contact_table,
                      {{"cycle", "1", now.cycle},
                       {"cycle_time", "s", strongest->when.cycle_time},
                       {"x", "m", interface.section_x[i]},
                       {"pressure", "Pa", strongest->contact.tractions.pressure[point]},
                       {"shear", "Pa", strongest->contact.tractions.shear[point]},
                       {"upper_temperature", "K", problem.ambient_temperature + rise[upper][point]},
                       {"lower_temperature", "K", problem.ambient_temperature + rise[lower][point]}});
    }
  }
}

}  // namespace

template <int dim>
std::vector<HistoryValue> history_row(const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  const Problem& problem = model.problem();
  const Snapshot& now = evolution.now();
  std::vector<HistoryValue> row{{"cycle", "1", now.cycle},
                                {"time", "s", moment(now.cycle, problem.motion).time}};
  if (const ContactPair* pair = model.pair()) {
    const ContactSummary contact = summarise_contact(pair->interface(), now.solved, problem);
    double rise = -std::numeric_limits<double>::infinity();
    for (const Instant& instant : now.solved.instants) {
      const auto& of_sides = instant.contact.temperature_rise;
      rise = std::max({rise, of_sides[upper].maxCoeff(), of_sides[lower].maxCoeff()});
    }
    row.push_back({"contact.half_width", "m", contact.half_width});
    row.push_back({"contact.peak_pressure", "Pa", contact.peak_pressure});
    row.push_back({"contact.friction_energy_per_cycle", "J", contact.friction_energy_per_cycle});
    row.push_back({"contact.peak_temperature_rise", "K", rise});
  }
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const std::string prefix = "bodies." + problem.bodies[body].name;
    if (const Vector& mean = now.solved.temperature_rise[model.side(body)].mean;
        problem.bodies[body].cooling) {
      row.push_back({prefix + ".bulk_temperature", "K", problem.ambient_temperature + mean[mean.size() - 1]});
    }
    if (problem.heat.is_transient) {
      row.push_back({prefix + ".peak_temperature", "K", body_cycle(now, body).peak_temperature});
    }
    if (const auto damage = evolution.damage(body)) {
      row.push_back(
          {prefix + ".exposure", "1", now.cycle > 0 ? std::exp(damage->hot_spot(now.cycle).value) : 0});
    }
    if (loses_material(problem, body)) {
      const WearSummary wear = summarise_wear(evolution, body);
      row.push_back({prefix + ".wear.volume", "m^3", wear.volume});
      row.push_back({prefix + ".wear.max_depth", "m", wear.max_depth});
    }
    if (const auto layer = summarise_layer(evolution, body)) {
      row.push_back({prefix + ".surface_layer.failure_probability", "1", layer->failure_probability});
    }
  }
  return row;
}

template <int dim>
void report_tables(const Evolution<dim>& evolution, Observer& observer) {
  const Model<dim>& model = evolution.model();
  const Problem& problem = model.problem();
  const HistoryValue cycle{"cycle", "1", evolution.now().cycle};
  if (const ContactPair* pair = model.pair()) {
    report_contact(problem, pair->interface(), evolution.now(), observer);
  }
  for (const Instant& instant : evolution.now().solved.instants) {
    if (problem.motion.kind == MotionKind::reciprocating) {
      const Vector areas = problem.thickness * model.pair()->interface().areas;
      observer.on_row(loop_table, {cycle,
                                   {"cycle_time", "s", instant.when.cycle_time},
                                   {"displacement", "m", instant.travel},
                                   {"tangential_load", "N", instant.contact.tractions.shear.dot(areas)},
                                   {"normal_load", "N",
                                    problem.thickness * normal_force(model.pair()->interface(),
                                                                     instant.contact.tractions.stacked())}});
    }
  }
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    if (!loses_material(problem, body)) {
      continue;
    }
    const WearLine line = model.motion().wear_line(model.side(body));
    const mesh::Shape& shape = problem.bodies[body].shape;
    const auto [places, depth, is_across] = worn_profile(evolution, body, true);
    for (int node = 0; node < std::ssize(places); ++node) {
      const double x = places[node];
      if ((is_across || !line.is_even) && shape.is_round() &&
          std::abs(x) > (is_across && shape.width > 0 ? shape.width : mesh::contact_limit(shape))) {
        continue;
      }
      const auto& roughness = problem.bodies[body].roughness;
      const double across = is_across && shape.track() ? -shape.track()->drop_at(x) : 0;
      const double unworn = (line.is_even ? across : -std::abs(shape.point_at(shape.arc_at(x), 0)[1])) +
                            (roughness ? roughness->height(x, 0) : 0);
      observer.on_row(profiles_table, {cycle,
                                       {"body", "1", static_cast<double>(body)},
                                       {"x", "m", x},
                                       {"wear_depth", "m", depth[node]},
                                       {"height", "m", unworn - depth[node]}});
    }
  }
}

template <int dim>
void report_particles(const Evolution<dim>& evolution, Observer& observer) {
  const Model<dim>& model = evolution.model();
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const auto& damage = evolution.material().damage(body);
    for (const Particle& particle : damage ? damage->particles() : std::span<const Particle>()) {
      observer.on_row(particles_table,
                      {{"cycle", "1", particle.cycle},
                       {"body", "1", static_cast<double>(body)},
                       {"x", "m", particle.x},
                       {"thickness", "m", particle.thickness},
                       {"length", "m",
                        particle.length.value_or(passage_of(model.problem(), model.side(body)).length())}});
    }
  }
}

template <int dim>
std::vector<Array> state_arrays(const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  const Snapshot& now = evolution.now();
  std::vector<Array> state;
  append_number(state, "cycle", "cycles", now.cycle);
  append_number(state, "next_step", "cycles", evolution.next_step());
  if (const ContactPair* pair = model.pair()) {
    if (model.context().plan.zone().half_width > 0) {
      append_zone(state, model.context().plan.zone());
    }
    append_contact(state, pair->interface(), now.solved.last().contact);
    append_number(state, "contact/travel", "m", now.solved.last().travel);
    append_number(state, "contact/material_shift", "m", now.solved.last().material_shift);
  }
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const std::string group = fmt::format("bodies/{}/", body);
    append_list(state, group + "arcs", "m", model.meshed(body).layout.arcs);
    append_list(state, group + "depths", "m", model.meshed(body).layout.depths);
    append_list(state, group + "wear_x", "m", model.motion().wear_line(model.side(body)).x);
    append_rows(state, {group + "wear_depth", "m"}, now.wear_depth[model.side(body)]);
    append_rows(state, {group + "mesh_recession", "m"}, model.body_model(body).condition().recession);
    append_rows(state, {group + "property_rise", "K"}, model.body_model(body).condition().rise);
    append_rows(state, {group + "temperature_rise", "K"}, now.heat[model.side(body)]);
    if (const auto& layer = evolution.material().layer(body)) {
      append_rows(state, {group + "layer_states", "1"}, layer->states().transpose());
      append_rows(state, {group + "layer_worn", "m"}, layer->worn());
    }
    if (const auto& damage = evolution.material().damage(body)) {
      const IndexSet& nodes = model.material(body).partition().nodes;
      append_history(state, group, damage->damage().history, nodes);
      append_rows(state, {group + "present_exposure", "1"}, nodes.whole(damage->present().last().exposure));
      append_rows(state, {group + "removed", "m"}, damage->removed());
    }
  }
  return state;
}

template std::vector<HistoryValue> history_row(const Evolution<2>&);
template std::vector<HistoryValue> history_row(const Evolution<3>&);
template void report_tables(const Evolution<2>&, Observer&);
template void report_tables(const Evolution<3>&, Observer&);
template void report_particles(const Evolution<2>&, Observer&);
template void report_particles(const Evolution<3>&, Observer&);
template std::vector<Array> state_arrays(const Evolution<2>&);
template std::vector<Array> state_arrays(const Evolution<3>&);

}  // namespace tribodamage::solver
