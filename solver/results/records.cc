#include "solver/results/records.h"

#include <fmt/format.h>

#include "solver/results/findings.h"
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

void append_history(std::vector<Array>& state, const std::string& group, const ExposureHistory& history) {
  for (const ExposureHistory::Record& record : history.records()) {
    append_number(state, group + "cycle", "cycles", record.cycle);
    append_number(state, group + "ageing_rate", "1/cycle", record.ageing_rate);
    append_rows(state, {group + "exposure_rate", "1/cycle"}, record.rate.transpose());
    append_rows(state, {group + "stress_sensitivity", "1"}, record.sensitivity.transpose());
  }
  append_rows(state, {group + "exposure", "1"}, history.last().exposure);
}

}  // namespace

template <int dim>
std::vector<HistoryValue> history_row(const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  const Problem& problem = model.problem();
  const Snapshot& now = evolution.now();
  std::vector<HistoryValue> row{{"cycle", "1", now.cycle}, {"time", "s", now.cycle * problem.motion.period}};
  if (const ContactPair* pair = model.pair()) {
    const ContactSummary contact = summarise_contact(pair->interface(), now.solved, problem.thickness);
    const auto& rise = now.solved.last().contact.temperature_rise;
    row.push_back({"contact.half_width", "m", contact.half_width});
    row.push_back({"contact.peak_pressure", "Pa", contact.peak_pressure});
    row.push_back({"contact.friction_energy_per_cycle", "J", contact.friction_energy_per_cycle});
    row.push_back(
        {"contact.peak_temperature_rise", "K", std::max(rise[upper].maxCoeff(), rise[lower].maxCoeff())});
  }
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const std::string prefix = "bodies." + problem.bodies[body].name;
    if (const auto damage = evolution.damage(body)) {
      row.push_back(
          {prefix + ".exposure", "1", now.cycle > 0 ? std::exp(damage->hot_spot(now.cycle).value) : 0});
    }
    if (problem.bodies[body].material.wear) {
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
std::vector<Array> state_arrays(const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  const Snapshot& now = evolution.now();
  std::vector<Array> state;
  append_number(state, "cycle", "cycles", now.cycle);
  append_number(state, "next_step", "cycles", evolution.next_step());
  if (const ContactPair* pair = model.pair()) {
    append_zone(state, model.context().plan.zone());
    append_contact(state, pair->interface(), now.solved.last().contact);
  }
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const std::string group = fmt::format("bodies/{}/", body);
    append_list(state, group + "arcs", "m", model.meshed(body).layout.arcs);
    append_list(state, group + "depths", "m", model.meshed(body).layout.depths);
    append_list(state, group + "wear_x", "m", model.motion().wear_line(model.side(body)).x);
    append_rows(state, {group + "wear_depth", "m"}, now.wear_depth[model.side(body)]);
    if (const auto damage = evolution.damage(body)) {
      append_history(state, group, damage->history);
    }
  }
  return state;
}

template std::vector<HistoryValue> history_row(const Evolution<2>&);
template std::vector<Array> state_arrays(const Evolution<2>&);

}  // namespace tribodamage::solver
