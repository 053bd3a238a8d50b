#include "postproc/summary/summary_json.h"

#include <cmath>
#include <cstdint>
#include <optional>

#include <nlohmann/json.hpp>

#include "postproc/summary/summary_names.h"
#include "postproc/text/version.h"

namespace tribodamage::postproc {
namespace {

// It writes null for a number that is not finite, and every other number so that it reads back exactly.
using Json = nlohmann::ordered_json;

constexpr int summary_format = 1;

Json describe(const solver::ContactSummary& contact) {
  return {{"half_width", contact.half_width},
          {"peak_pressure", contact.peak_pressure},
          {"stick_half_width", contact.stick_half_width},
          {"friction_energy_per_cycle", contact.friction_energy_per_cycle},
          {"heat_share_to_lower", contact.heat_share_to_lower},
          {"tangential_load", contact.tangential_load},
          {"slide_roll_ratio", contact.slide_roll_ratio},
          {"normal_load", contact.normal_load},
          {"approach", contact.approach},
          {"torque", contact.torque}};
}

Json describe(const solver::HotSpotLife& life) {
  return {{"mean", life.mean},
          {"b10", life.b10},
          {"b50", life.b50},
          {"depth", life.depth},
          {"stress_sensitivity", life.stress_sensitivity},
          {"error_estimate", life.error_estimate}};
}

Json describe(const solver::PartLife& life) {
  return {{"b10", life.b10}, {"b50", life.b50}};
}

Json describe(const solver::RealisationsSummary& drawn) {
  return {{"b10", drawn.b10},
          {"b50", drawn.b50},
          {"cracked_share", drawn.cracked_share},
          {"mean_pits", drawn.mean_pits}};
}

Json describe(const solver::WearSummary& wear) {
  return {{"volume", wear.volume}, {"max_depth", wear.max_depth}, {"half_width", wear.half_width}};
}

Json describe(const solver::SurfaceLayerSummary& layer) {
  return {{"failure_probability", layer.failure_probability},
          {"worn_area_fraction", layer.worn_area_fraction}};
}

Json describe(const solver::Preview::Hertz& hertz) {
  return {{"half_width", hertz.half_width}, {"peak_pressure", hertz.peak_pressure}};
}

Json describe(const solver::CrackSummary& crack) {
  const auto if_cracked = [&crack](double value) {
    return crack.mode == solver::CrackMode::none ? Json() : Json(value);
  };
  return {{"mode", crack_mode_name(crack.mode)},
          {"cycle", if_cracked(crack.cycle)},
          {"origin_depth", if_cracked(crack.origin_depth)},
          {"length", if_cracked(crack.length)}};
}

Json describe(const solver::Cost& cost) {
  return {{"seconds", cost.seconds},
          {"unknowns", cost.unknowns},
          {"cycles_solved", cost.cycles_solved},
          {"steps", cost.steps},
          {"rejected_steps", cost.rejected_steps},
          {"contact_iterations", cost.contact_iterations},
          {"resolutions", cost.resolutions},
          {"matrices", cost.matrices},
          {"factorisations", cost.factorisations},
          {"solver", solver_name(cost.is_iterative)},
          {"linear_iterations", cost.linear_iterations},
          {"ranks", cost.ranks},
          {"peak_memory", cost.peak_memory},
          {"phase_seconds", cost.phase_seconds}};
}

Json describe(const solver::ProbeSummary& probe) {
  Json described;
  for (std::size_t i = 0; i < stress_components.size(); ++i) {
    described[std::string("stress_").append(stress_components[i])] = probe.stress[i];
  }
  described["temperature"] = probe.temperature;
  described["exposure"] = probe.exposure;
  described["state_probabilities"] = probe.state_probabilities;
  return described;
}

/// An absent part keeps its keys, so that scripts find them.
template <typename Part>
Json describe(const std::optional<Part>& part) {
  Json described = describe(part.value_or(Part{}));
  if (!part) {
    for (Json& member : described) {
      member = nullptr;
    }
  }
  return described;
}

Json describe(const solver::BodySummary& body) {
  return {{"peak_von_mises", body.peak_von_mises},
          {"peak_von_mises_depth", body.peak_von_mises_depth},
          {"peak_temperature_rise", body.peak_temperature_rise},
          {"life", describe(body.life)},
          {"part_life", describe(body.part_life)},
          {"wear", describe(body.wear)},
          {"surface_layer", describe(body.surface_layer)},
          {"crack", describe(body.crack)},
          {"realisations", describe(body.realisations)}};
}

Json describe(const solver::Preview::BodyMesh& mesh) {
  return {{"cells", mesh.cells}, {"unknowns", mesh.unknowns}, {"smallest_cell", mesh.smallest_cell}};
}

template <typename Body>
Json describe_bodies(const solver::Problem& problem, const std::vector<Body>& bodies) {
  Json described = Json::object();
  for (std::size_t index = 0; index < bodies.size(); ++index) {
    Json body{{"index", index}, {"material", problem.bodies.at(index).base_material().name}};
    body.update(describe(bodies[index]));
    described[bodies[index].name] = body;
  }
  return described;
}

/// The whole file: `results` between what every summary has.
Json document(const solver::Problem& problem, const Json& results) {
  Json whole{{"format", summary_format}, {"version", product_version()}};
  whole.update(results);
  whole["materials"] = Json::object();
  for (const materials::Material* material : materials_in_use(problem)) {
    whole["materials"][material->name] = {
        {"source", material->source.empty() ? Json() : Json(material->source)},
        {"illustrative", material->illustrative}};
  }
  return whole;
}

std::string file_text(const Json& whole) {
  return whole.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json whole_if_exact(double count) {
  return std::abs(count) < 0x1p53 && count == std::floor(count) ? Json(static_cast<std::int64_t>(count))
                                                                : Json(count);
}

Json describe_run(const solver::Problem& problem, const solver::Summary& summary) {
  Json warnings = Json::array();
  for (const solver::Warning& warning : summary.warnings) {
    warnings.push_back({{"code", warning.code}, {"message", warning.message}});
  }
  Json probes = Json::object();
  for (const solver::ProbeSummary& probe : summary.probes) {
    probes[probe.name] = describe(probe);
  }
  return document(problem, {{"cycles", whole_if_exact(summary.cycles)},
                            {"time", summary.time},
                            {"period", summary.time / summary.cycles},
                            {"warnings", warnings},
                            {"cost", describe(summary.cost)},
                            {"contact", describe(summary.contact)},
                            {"bodies", describe_bodies(problem, summary.bodies)},
                            {"probes", probes}});
}

// NOLINTNEXTLINE(misc-no-recursion): a tree of bounded depth
void gather_numbers(const Json& value, const std::string& path, std::map<std::string, double>& numbers) {
  if (value.is_number() && std::isfinite(value.get<double>())) {
    numbers[path] = value.get<double>();
  } else if (value.is_structured()) {
    for (const auto& member : value.items()) {
      gather_numbers(member.value(), path + (path.empty() ? "" : ".") + member.key(), numbers);
    }
  }
}

SummaryValues values_in(const Json& whole) {
  SummaryValues values;
  gather_numbers(whole, "", values.numbers);
  for (const Json& warning : whole.at("warnings")) {
    values.warning_codes.push_back(warning.at("code"));
  }
  return values;
}

}  // namespace

std::string summary_json(const solver::Problem& problem, const solver::Summary& summary) {
  return file_text(describe_run(problem, summary));
}

SummaryValues summary_values(const solver::Problem& problem, const solver::Summary& summary) {
  return values_in(describe_run(problem, summary));
}

SummaryValues summary_values(std::string_view stored_json) {
  return values_in(Json::parse(stored_json));
}

std::string summary_json(const solver::Problem& problem, const solver::Preview& preview) {
  return file_text(
      document(problem, {{"bodies", describe_bodies(problem, preview.bodies)},
                         {"hertz", describe(preview.hertz)},
                         {"peclet_number", preview.peclet_number ? Json(*preview.peclet_number) : Json()},
                         {"solver", solver_name(preview.is_iterative)},
                         {"ranks", preview.ranks},
                         {"expected_memory", preview.expected_memory}}));
}

}  // namespace tribodamage::postproc
