#include "postproc/sweep/point.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "materials/base/failure.h"
#include "postproc/summary/summary_json.h"
#include "postproc/summary/summary_names.h"

namespace tribodamage::postproc {
namespace {

using Json = nlohmann::ordered_json;

/// The results that go into the table, by the last word of their names.
const std::map<std::string_view, std::string_view> units{
    {"cycles", "1"},
    {"time", "s"},
    {"half_width", "m"},
    {"peak_pressure", "Pa"},
    {"stick_half_width", "m"},
    {"friction_energy_per_cycle", "J"},
    {"heat_share_to_lower", "1"},
    {"tangential_load", "N"},
    {"slide_roll_ratio", "1"},
    {"normal_load", "N"},
    {"approach", "m"},
    {"torque", "N m"},
    {"peak_von_mises", "Pa"},
    {"peak_von_mises_depth", "m"},
    {"peak_temperature_rise", "K"},
    {"mean", "cycles"},
    {"b10", "cycles"},
    {"b50", "cycles"},
    {"depth", "m"},
    {"stress_sensitivity", "1"},
    {"error_estimate", "1"},
    {"volume", "m^3"},
    {"max_depth", "m"},
    {"failure_probability", "1"},
    {"worn_area_fraction", "1"},
    {"mode", ""},
    {"cycle", "cycles"},
    {"origin_depth", "m"},
    {"length", "m"},
    {"cracked_share", "1"},
    {"mean_pits", "1"},
    {"temperature", "K"},
    {"exposure", "1"},
    {"stress_xx", "Pa"},
    {"stress_yy", "Pa"},
    {"stress_zz", "Pa"},
    {"stress_xy", "Pa"},
    {"stress_yz", "Pa"},
    {"stress_xz", "Pa"},
};

SweepValue value_of(const Json& value) {
  return value.is_number()   ? SweepValue{.number = value.get<double>()}
         : value.is_string() ? SweepValue{.text = value.get<std::string>()}
                             : SweepValue{};
}

// NOLINTNEXTLINE(misc-no-recursion): a summary is a few levels deep
void add_results(const Json& table, const std::string& prefix, std::vector<SweepPoint::Result>& results) {
  for (const auto& [name, value] : table.items()) {
    if (value.is_object() && (!prefix.empty() || name == "contact" || name == "bodies" || name == "probes")) {
      add_results(value, prefix + name + ".", results);
    } else if (const auto unit = units.find(name); unit != units.end()) {
      results.push_back({prefix + name, std::string(unit->second), value_of(value)});
    }
  }
}

/// One way in which one body fails.
struct Way {
  const solver::BodySummary* body;
  std::string mode;
  LifeCurve life;
  double error = 0;
};

/// Past the run there is no crack to trace, but the hot spot shows where one starts. In a body that loses
/// material it does not, as depths count from the original surface.
std::string crack_mode(const solver::BodySummary& body) {
  if (body.crack.mode != solver::CrackMode::none) {
    return std::string(crack_mode_name(body.crack.mode));
  }
  return body.wear.max_depth > 0 ? "crack" : body.life.value().depth > 0 ? "subsurface" : "surface";
}

LifeCurve curve_of(const LifeRows& rows, std::size_t body, LifeKind kind, double failed_at_start) {
  LifeCurve curve = failed_at_start > 0 ? LifeCurve{{0}, {failed_at_start}} : LifeCurve{};
  for (const auto& row : rows) {
    if (row.at(0).value == static_cast<double>(body) && row.at(1).value == static_cast<int>(kind)) {
      curve.cycles.push_back(row.at(2).value);
      curve.probabilities.push_back(row.at(3).value);
    }
  }
  return curve;
}

std::vector<Way> ways_to_fail(const solver::Problem& problem, const solver::Summary& summary,
                              const LifeRows& rows, const std::vector<LifeKind>& lives) {
  std::vector<Way> ways;
  for (std::size_t index = 0; index < summary.bodies.size(); ++index) {
    const solver::BodySummary& body = summary.bodies[index];
    for (const LifeKind kind : lives) {
      if (kind == LifeKind::part && body.life && !body.part_life) {
        throw BadInput(
            "", fmt::format("\"{}\" has no part life, as its kinetics lack a reference_volume", body.name));
      }
      if (kind == LifeKind::surface_layer && body.surface_layer) {
        ways.push_back({&body, "wear", curve_of(rows, index, kind, 0)});
      } else if (kind != LifeKind::surface_layer && body.life) {
        const double at_start = kind == LifeKind::hot_spot ? problem.damage.initial_probabilities.back() : 0;
        ways.push_back(
            {&body, crack_mode(body), curve_of(rows, index, kind, at_start), body.life->error_estimate});
      }
    }
    if (std::ranges::any_of(summary.warnings, [&](const solver::Warning& warning) {
          return warning.code == "worn_through" &&
                 warning.message.find(fmt::format("\"{}\"", body.name)) != std::string::npos;
        })) {
      ways.push_back({&body, "worn_through", {{summary.cycles}, {1}}});
    }
  }
  return ways;
}

double median_of(const LifeCurve& curve) {
  return LifeMixture({&curve}).quantile(0.5).upper;
}

}  // namespace

std::string_view SweepPoint::status_name() const {
  constexpr std::array<std::string_view, 4> names{"solved", "bad_input", "no_convergence", "crashed"};
  return names.at(static_cast<std::size_t>(status));
}

double SweepPoint::greatest(std::string_view ending) const {
  double found = SweepValue().number;
  for (const Result& result : results) {
    found = result.name.ends_with(ending) ? std::fmax(found, result.value.number) : found;
  }
  return found;
}

std::string SweepPoint::json() const {
  Json text{{"status", status},
            {"message", message},
            {"body", body},
            {"mode", mode},
            {"has_life", has_life},
            {"wears_past_run", wears_past_run},
            {"illustrative", is_illustrative},
            {"life_error", life_error},
            {"known_until", life.known_until},
            {"cycles", life.cycles},
            {"probabilities", life.probabilities},
            {"results", Json::array()},
            {"warnings", Json::array()}};
  for (const auto& [name, unit, value] : results) {
    text["results"].push_back(
        Json::array({name, unit, value.text.empty() ? Json(value.number) : Json(value.text)}));
  }
  for (const solver::Warning& warning : warnings) {
    text["warnings"].push_back(Json::array({warning.code, warning.message}));
  }
  return text.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::optional<SweepPoint> SweepPoint::from_json(std::string_view text) {
  try {
    const Json given = Json::parse(text);
    SweepPoint point{.status = given.at("status"),
                     .message = given.at("message"),
                     .life = {given.at("cycles"), given.at("probabilities")},
                     .body = given.at("body"),
                     .mode = given.at("mode"),
                     .has_life = given.at("has_life"),
                     .wears_past_run = given.at("wears_past_run"),
                     .is_illustrative = given.at("illustrative"),
                     .life_error = value_of(given.at("life_error")).number};
    if (const Json& until = given.at("known_until"); !until.is_null()) {
      point.life.known_until = until;
    }
    for (const Json& result : given.at("results")) {
      point.results.push_back({result.at(0), result.at(1), value_of(result.at(2))});
    }
    for (const Json& warning : given.at("warnings")) {
      point.warnings.push_back({warning.at(0), warning.at(1)});
    }
    const bool is_whole =
        point.status <= Status::crashed && point.life.cycles.size() == point.life.probabilities.size();
    return is_whole ? std::optional(std::move(point)) : std::nullopt;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

SweepPoint solved_point(const solver::Problem& problem, const solver::Summary& summary, const LifeRows& rows,
                        const std::vector<LifeKind>& lives) {
  const std::vector<Way> ways = ways_to_fail(problem, summary, rows, lives);
  SweepPoint point{
      .warnings = summary.warnings,
      .mode = "none",
      .has_life = !ways.empty(),
      .is_illustrative = std::ranges::any_of(materials_in_use(problem), &materials::Material::illustrative)};
  add_results(Json::parse(summary_json(problem, summary)), "", point.results);

  std::vector<LifeCurve> curves;
  double soonest = std::numeric_limits<double>::infinity();
  for (const Way& way : ways) {
    curves.push_back(way.life);
    if (const double median = median_of(way.life); median < soonest) {
      soonest = median;
      point.body = way.body->name;
      point.mode = way.mode;
      point.life_error = way.error;
    }
  }
  point.life = first_failure(curves);
  point.wears_past_run = point.greatest(".wear.max_depth") > 0 && soonest > summary.cycles * (1 + 1e-9);
  if (point.wears_past_run && point.life.cycles.empty()) {
    point.life.known_until = summary.cycles;  // it will wear through at some time
    point.mode = "survived";
  }
  return point;
}

}  // namespace tribodamage::postproc
