#include "cases/cli/inspect/inspection.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "materials/base/text.h"
#include "mesh/import/cell_shape.h"
#include "mesh/surface/gaps.h"
#include "mesh/surface/roughness.h"
#include "postproc/text/printable.h"
#include "postproc/text/readable.h"
#include "postproc/text/version.h"

namespace tribodamage::cases {
namespace {

namespace readable = postproc::readable;
using Json = nlohmann::ordered_json;

constexpr int digits = 6;

/// The table and the JSON, side by side. All text passes through `printable`.
class Report {
 public:
  explicit Report(std::string_view kind) {
    json_["format"] = 1;
    json_["version"] = postproc::product_version();
    json_["kind"] = kind;
    heading(kind);
  }

  Json& operator[](const char* key) { return json_[key]; }

  void heading(std::string_view title) { table_ += fmt::format("{}{}\n", table_.empty() ? "" : "\n", title); }
  void line(std::string_view text) { table_ += fmt::format("  {}\n", postproc::printable(text)); }
  void row(std::string_view label, std::string_view value) {
    table_ += fmt::format("  {:<24}  {}\n", postproc::printable(label), postproc::printable(value));
  }

  [[nodiscard]] Inspection finished() const {
    return {.table = table_, .json = json_.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'};
  }

 private:
  std::string table_;
  Json json_;
};

std::string range(double low, double high) {
  return low > high ? "no values"
                    : fmt::format("{} to {}", readable::number(low, digits), readable::number(high, digits));
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

template <typename Members>
void add_sets(Report& report, const char* title, const std::map<std::string, Members>& sets,
              std::string_view noun) {
  Json& sizes = report[lower_case(title).c_str()] = Json::object();
  if (!sets.empty()) {
    report.heading(title);
  }
  for (const auto& [name, members] : sets) {
    sizes[name] = members.size();
    report.row(name, members.empty() ? "named, but empty" : counted(members.size(), noun));
  }
}

void add_field(Report& report, const FieldSurvey::Field& field, std::size_t frames) {
  const mesh::FieldArray& layout = field.layout;
  const char* const place = layout.is_on_cells ? "cells" : "points";
  report["fields"].push_back({{"name", layout.name},
                              {"on", place},
                              {"components", layout.components},
                              {"component_names", layout.component_names},
                              {"min", field.lowest},
                              {"max", field.highest},
                              {"missing_values", field.missing},
                              {"frames", field.frames}});
  std::string text = fmt::format("on {}, {}", place,
                                 layout.components == 1 ? range(field.lowest[0], field.highest[0])
                                                        : counted(layout.components, "component"));
  text += field.frames < frames ? fmt::format("; in {} of {} frames", field.frames, frames) : "";
  text += field.missing > 0 ? fmt::format("; {} missing or not finite", counted(field.missing, "value")) : "";
  report.row(layout.name, text);
  for (int i = 0; i < layout.components && layout.components > 1; ++i) {
    const bool is_named = !layout.component_names.empty() && !layout.component_names[i].empty();
    report.row("  " + (is_named ? layout.component_names[i] : fmt::format("unnamed {}", i + 1)),
               range(field.lowest[i], field.highest[i]));
  }
}

void add_survey(Report& report, const FieldSurvey& survey) {
  report["fields"] = Json::array();
  report["times"] = survey.times;
  report["steps"] = survey.steps;
  report["modes"] = survey.modes;
  if (!survey.fields.empty()) {
    report.heading("Fields, in the file's units");
  }
  for (const auto& field : survey.fields) {
    add_field(report, field, survey.times.size());
  }
  if (!survey.times.empty() || survey.modes > 0) {
    report.heading("Times");
    std::vector<std::string> times(survey.times.size());
    std::ranges::transform(survey.times, times.begin(),
                           [](double time) { return readable::number(time, digits); });
    report.row(counted(times.size(), "frame"),
               times.size() <= 10 ? listed(times, "and") : range(survey.times.front(), survey.times.back()));
  }
  if (survey.steps.size() > 1) {
    report.row("steps", fmt::format("{} to {}", survey.steps.front(), survey.steps.back()));
  }
  if (survey.modes > 0) {
    report.row(counted(survey.modes, "mode"), "of vibration or buckling, left out");
  }
}

}  // namespace

void FieldSurvey::add(const mesh::ResultFrame& frame) {
  last_step = frame.step > 0 ? frame.step : last_step + 1;
  if (frame.is_mode) {
    ++modes;
    return;
  }
  times.push_back(frame.time);
  steps.push_back(last_step);
  for (const auto& array : frame.arrays) {
    auto field = std::ranges::find_if(fields, [&](const Field& known) {
      return known.layout.name == array.name && known.layout.is_on_cells == array.is_on_cells &&
             known.layout.components == array.components;
    });
    if (field == fields.end()) {
      constexpr double far = std::numeric_limits<double>::infinity();
      field = fields.insert(field, {.layout = {.name = array.name,
                                               .is_on_cells = array.is_on_cells,
                                               .components = array.components,
                                               .component_names = array.component_names},
                                    .lowest = std::vector(array.components, far),
                                    .highest = std::vector(array.components, -far)});
    }
    ++field->frames;
    for (std::size_t i = 0; i < array.values.size(); ++i) {
      const std::size_t component = i % array.components;
      if (std::isfinite(array.values[i])) {
        field->lowest[component] = std::min(field->lowest[component], array.values[i]);
        field->highest[component] = std::max(field->highest[component], array.values[i]);
      } else {
        ++field->missing;
      }
    }
  }
}

Inspection describe_mesh(std::string_view format, const mesh::MeshFile& file, const FieldSurvey& survey) {
  const mesh::ImportedMesh& mesh = file.mesh;
  Report report(format);
  std::map<std::string, std::size_t> kinds;
  std::vector<bool> is_used(mesh.nodes.size());
  for (const auto& cell : mesh.cells) {
    ++kinds[std::string(mesh::shape_of(cell.type).name)];
    for (const int node : cell.nodes) {
      is_used[node] = true;
    }
  }
  const auto nodes = std::count(is_used.begin(), is_used.end(), true);
  report["dimension"] = mesh.dimension;
  report["nodes"] = nodes;
  report["cells"] = mesh.cells.size();
  report["cell_kinds"] = kinds;
  report["lower_cells"] = mesh.lower_cells;
  report.row("dimension", std::to_string(mesh.dimension));
  report.row("nodes in use", std::to_string(nodes));
  report.row("cells", std::to_string(mesh.cells.size()));
  for (const auto& [kind, count] : kinds) {
    report.row("  " + kind, std::to_string(count));
  }
  if (mesh.lower_cells > 0) {
    report.row("lower-dimensional cells", fmt::format("{}, not part of a body", mesh.lower_cells));
  }

  const auto [low, high] = mesh::extent_of(mesh);
  report["extent"] = {{"min", low}, {"max", high}};
  report.heading("Extent, in the file's unit");
  for (int axis = 0; axis < mesh.dimension; ++axis) {
    report.row(std::string(1, "xyz"[axis]), range(low.at(axis), high.at(axis)));
  }
  add_sets(report, "Regions", mesh.regions, "cell");
  add_sets(report, "Surfaces", mesh.surfaces, "facet");
  add_survey(report, survey);
  report["remarks"] = file.remarks;
  if (!file.remarks.empty()) {
    report.heading("Remarks");
  }
  for (const std::string& remark : file.remarks) {
    report.line(remark);
  }
  return report.finished();
}

Inspection describe_heights(const mesh::HeightMap& map) {
  const bool is_profile = map.rows() == 1;
  Report report(is_profile ? "Profile" : "Height map");
  const auto add_length = [&](const char* key, std::string_view label, double metres) {
    report[key] = metres;
    report.row(label, readable::length(metres));
  };
  report["dimension"] = is_profile ? 1 : 2;
  report["points"] = map.heights.size();
  report.row("points",
             is_profile ? std::to_string(map.columns) : fmt::format("{} by {}", map.columns, map.rows()));
  const std::size_t gaps = mesh::count_gaps(map);
  report["gaps"] = gaps;
  if (gaps > 0) {
    report.row("not measured", fmt::format("{}, left out of the roughness", gaps));
  }
  add_length("start_x", "first x", map.start_x);
  add_length("length", "length", (map.columns - 1) * map.spacing_x);
  add_length("spacing_x", "spacing in x", map.spacing_x);
  if (!is_profile) {
    add_length("width", "width", (map.rows() - 1) * map.spacing_y);
    add_length("spacing_y", "spacing in y", map.spacing_y);
  }
  report.heading(
      fmt::format("Roughness about the least-squares {}, unfiltered", is_profile ? "line" : "plane"));
  auto level = mesh::levelled(map);
  std::erase_if(level.heights, [](double height) { return std::isnan(height); });
  const auto [lowest, highest] = std::ranges::minmax(level.heights);
  add_length("ra", is_profile ? "Ra" : "Ra (Sa)", mesh::ra(level));
  add_length("rq", is_profile ? "Rq" : "Rq (Sq)", mesh::rq(level));
  add_length("peak_to_valley", "peak to valley", highest - lowest);
  return report.finished();
}

}  // namespace tribodamage::cases
