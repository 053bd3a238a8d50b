#include "mesh/import/fields/read_fields.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/import/fields/exodus_result.h"
#include "mesh/import/fields/field_body.h"
#include "mesh/import/fields/load_cycle.h"
#include "mesh/import/fields/med_mesh.h"
#include "mesh/import/fields/stress_layout.h"
#include "mesh/import/fields/vtk_result.h"
#include "mesh/import/file_format.h"
#include "mesh/import/frd_result.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/read_mesh.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

std::string full_name(const FieldArray& array) {
  return (array.is_on_cells ? "cells:" : "points:") + array.name;
}

/// Null if there is none. Letter case counts only where an array has the very name: T may stand beside t.
const FieldArray* find_array(const ResultFrame& frame, const std::string& name, const std::string& key) {
  for (const bool is_exact : {true, false}) {
    const auto is_name = [&](const std::string& other) {
      return is_exact ? other == name : lower_case(other) == lower_case(name);
    };
    std::vector<const FieldArray*> found;
    for (const FieldArray& array : frame.arrays) {
      if (is_name(array.name) || is_name(full_name(array))) {
        found.push_back(&array);
      }
    }
    if (found.size() > 1) {
      throw BadInput(key, fmt::format(R"("{}" stands for two fields; write "{}" or "{}")", abridged(name),
                                      full_name(*found[0]), full_name(*found[1])));
    }
    if (!found.empty()) {
      return found.front();
    }
  }
  return nullptr;
}

/// Scalar arrays as the components of one.
FieldArray joined(const std::vector<const FieldArray*>& parts) {
  FieldArray whole{.is_on_cells = parts.front()->is_on_cells, .components = static_cast<int>(parts.size())};
  for (const FieldArray* part : parts) {
    if (part->components != 1 || part->is_on_cells != whole.is_on_cells) {
      throw BadInput("stress",
                     fmt::format(R"("{}" cannot be a component; list scalars that are all on points )"
                                 "or all on cells",
                                 part->name));
    }
    if (std::ranges::count(parts, part) > 1) {
      throw BadInput("stress", fmt::format(R"("{}" is listed twice; list each component once)", part->name));
    }
    whole.component_names.push_back(part->name);
  }
  whole.name = listed(whole.component_names, "and");
  for (std::size_t i = 0; i < parts.front()->values.size(); ++i) {
    for (const FieldArray* part : parts) {
      whole.values.push_back(part->values[i]);
    }
  }
  return whole;
}

/// CalculiX turns an axisymmetric section by 1° to either side of the plane z = 0.
bool is_calculix_wedge(const ImportedMesh& mesh) {
  const double slope = std::tan(std::numbers::pi / 180);
  const double tolerance = 1e-4 * slope * extent_of(mesh)[1][0];  // text files hold about 6 digits
  const auto is_on = [&](double side) {
    return [=](const auto& node) { return std::abs(node[2] - (side * slope * node[0])) <= tolerance; };
  };
  return mesh.dimension == 3 && std::ranges::all_of(mesh.nodes, [&](const auto& node) {
           return is_on(-1)(node) || is_on(0)(node) || is_on(1)(node);
         });
}

class Gatherer {
 public:
  Gatherer(std::filesystem::path file, FieldChoice choice)
      : file_(std::move(file)), format_(format_of(file_)), choice_(std::move(choice)) {
    if (choice_.stress.empty()) {
      throw BadInput("stress", "no field is named; tribodamage inspect lists those of the file");
    }
    read_frames(file_, [&](const ImportedMesh& on, const ResultFrame& frame) { add(on, frame); });
    check_whole();
    fields_.mesh = body_->mesh();
  }

  ImportedFields take_fields() { return std::move(fields_); }

  FieldCycle take_cycle() {
    FieldCycle cycle{.working_surface = working_surface(), .is_wedge = is_calculix_wedge(fields_.mesh)};
    if (!fields_.skipped_times.empty()) {
      cycle.warnings.push_back(
          {"skipped_steps", fmt::format("The file's steps at the times {} lack a chosen field or hold "
                                        "vibration modes, and are left out.",
                                        fmt::join(fields_.skipped_times, ", "))});
    }
    if (is_piece_) {
      cycle.warnings.push_back({"one_piece",
                                "The file has ghost cells, which are left out, so it may be one piece of "
                                "a parallel result. For the whole body, give the .pvtu."});
    }
    if (!is_continuous_ && !choice_.merge_points) {
      cycle.warnings.push_back(
          {"merged_points",
           fmt::format(
               "{} points of the file coincide with others, and are merged with them. If they part two "
               "bodies or the faces of a crack, set fields.merge_points = false; if not, true.",
               body_->merged_points())});
    }
    if (is_open(fields_.instants)) {
      close(cycle);
    }
    cycle.fields = std::move(fields_);
    return cycle;
  }

 private:
  /// What a solver with steps had before the first chosen frame.
  struct Start {
    int step = 0;
    ImportedInstant state;   ///< with no stress before the first step
    bool has_stress = true;  ///< `state` is known, and not only its time
  };

  void add(const ImportedMesh& whole, const ResultFrame& frame) {
    if (!body_) {
      const bool is_vtk = format_ != FileFormat::frd && format_ != FileFormat::exodus;
      body_.emplace(whole, choice_.region, choice_.merge_points.value_or(is_vtk));
    }
    is_piece_ = is_piece_ || frame.is_piece;
    last_step_ = frame.step > 0 ? frame.step : last_step_ + 1;
    for (const FieldArray& array : frame.arrays) {
      names_.insert(array.name);
    }
    std::vector<const FieldArray*> stress;
    stress.reserve(choice_.stress.size());
    for (const auto& name : choice_.stress) {
      stress.push_back(look_up(frame, name, "stress"));
    }
    const bool has_temperature = !choice_.temperature.empty();
    const FieldArray* temperature =
        has_temperature ? look_up(frame, choice_.temperature, "temperature") : nullptr;
    const bool is_usable = !frame.is_mode && std::ranges::count(stress, nullptr) == 0 &&
                           (!has_temperature || temperature != nullptr);
    const bool is_chosen =
        last_step_ >= choice_.from_step.value_or(1) && last_step_ <= choice_.to_step.value_or(last_step_);
    if (is_chosen && is_usable) {
      add_instant(frame, stress, temperature);
      return;
    }
    if (is_chosen) {
      fields_.skipped_times.push_back(frame.time);
    }
    if (fields_.instants.empty() && frame.step > 0 && !frame.is_mode) {
      start_ = {.step = frame.step, .state = {.time = frame.time}, .has_stress = is_usable};
      if (is_usable) {
        start_.state.stress = stress_values(own_stress(stress));
      }
    }
  }

  [[nodiscard]] FieldArray own_stress(const std::vector<const FieldArray*>& parts) const {
    return parts.size() == 1 ? body_->restricted(*parts.front()) : body_->restricted(joined(parts));
  }

  void add_instant(const ResultFrame& frame, const std::vector<const FieldArray*>& parts,
                   const FieldArray* temperature) {
    if (!std::isfinite(frame.time) ||
        (!fields_.instants.empty() && frame.time <= fields_.instants.back().time)) {
      refuse_file(file_, fmt::format("the time {} is repeated, out of order or not finite; give the frames "
                                     "rising times, or choose some with from_step and to_step",
                                     frame.time));
    }
    const FieldArray stress = own_stress(parts);
    check_finite(stress, frame.time);
    is_continuous_ = is_continuous_ && std::ranges::all_of(parts, [&](const FieldArray* part) {
                       return body_->is_continuous(*part);
                     });
    ImportedInstant instant{.time = frame.time, .stress = stress_values(stress)};
    if (temperature != nullptr) {
      if (temperature->components != 1) {
        throw BadInput("temperature", fmt::format(R"("{}" has {} components; name a scalar field)",
                                                  temperature->name, temperature->components));
      }
      FieldArray own = body_->restricted(*temperature);
      check_finite(own, frame.time);
      instant.temperature = std::move(own.values);
    }
    settle(fields_.stress_is_scalar, stress.components == 1, frame.time);
    settle(fields_.stress_is_on_cells, stress.is_on_cells, frame.time);
    settle(fields_.temperature_is_on_cells, temperature != nullptr && temperature->is_on_cells, frame.time);
    held_values_ += static_cast<double>(instant.stress.size() + instant.temperature.size());
    check_field_size(file_, held_values_);
    if (fields_.instants.empty()) {
      // A step in between that wrote nothing has taken an unknown time.
      knows_start_ = frame.step > 0 && frame.step <= start_.step + 1 && start_.state.time < frame.time;
    }
    fields_.instants.push_back(std::move(instant));
  }

  void check_whole() const {
    for (const auto& name : choice_.stress) {
      check_seen(name, "stress");
    }
    if (!choice_.temperature.empty()) {
      check_seen(choice_.temperature, "temperature");
    }
    for (const auto& [key, step] :
         {std::pair("from_step", choice_.from_step), {"to_step", choice_.to_step}}) {
      if (step > last_step_) {
        throw BadInput(key,
                       fmt::format("the file's results end with step {}; give at most that", last_step_));
      }
    }
    if (format_ != FileFormat::frd && !fields_.skipped_times.empty()) {
      refuse_file(file_,
                  fmt::format("the frame at time {} lacks a chosen field; write them all in every frame",
                              fields_.skipped_times.front()));
    }
    if (fields_.instants.empty()) {
      refuse_file(
          file_,
          fmt::format("no {}step has all the chosen fields, leaving aside vibration and buckling modes; "
                      "write them in one static, transient or coupled step",
                      choice_.from_step || choice_.to_step ? "chosen " : ""));
    }
  }

  [[nodiscard]] std::vector<FacetNodes> working_surface() const {
    std::set<FacetNodes> facets;
    for (const std::string& name : choice_.working_surface) {
      const auto& named = find_name(body_->mesh().surfaces, name, "working_surface");
      facets.insert(named.begin(), named.end());
    }
    if (!facets.empty() || !body_->free_surface()) {
      return {facets.begin(), facets.end()};
    }
    if (body_->free_surface()->empty()) {
      throw BadInput("region", "it lies wholly within other material; name its working_surface");
    }
    return *body_->free_surface();
  }

  /// CalculiX writes no frame at the start of a step. If the series ends in the state that the solver started
  /// from, closing it only restores that frame.
  void close(FieldCycle& cycle) {
    std::vector<ImportedInstant>& instants = fields_.instants;
    const bool is_restored = knows_start_ && start_.has_stress && ends_in(instants, start_.state);
    close_cycle(instants, knows_start_ ? std::optional(start_.state.time) : std::nullopt);
    if (!is_restored) {
      const double share = (instants[1].time - instants[0].time) / (instants.back().time - instants[0].time);
      cycle.warnings.push_back(
          {"open_cycle",
           fmt::format(
               "The series does not end as it starts, so the cycle is closed: it goes from the frame at "
               "time {:g} back to that at {:g} in {:.3g} % of the period. Check that this is the load "
               "that repeats, or choose it with fields.from_step and to_step.",
               instants.back().time, instants[1].time, 100 * share)});
    }
  }

  const FieldArray* look_up(const ResultFrame& frame, const std::string& name, const std::string& key) {
    const FieldArray* array = find_array(frame, name, key);
    if (array != nullptr) {
      seen_.insert(name);
    }
    return array;
  }

  void check_seen(const std::string& name, const std::string& key) const {
    if (!seen_.contains(name)) {
      matching_name({names_.begin(), names_.end()}, name, "field", key);  // throws, with the names that exist
    }
  }

  void check_finite(const FieldArray& array, double time) const {
    const ImportedMesh& mesh = body_->mesh();
    const auto bad =
        std::ranges::find_if_not(array.values, [](double value) { return std::isfinite(value); });
    if (bad != array.values.end()) {
      const auto index = (bad - array.values.begin()) / array.components;
      const auto& at = mesh.nodes[array.is_on_cells ? mesh.cells[index].nodes.front() : index];
      refuse_file(file_,
                  fmt::format(R"("{}" is missing or not finite at time {}, near ({:g}, {:g}, {:g}); )"
                              "write it for the whole mesh or choose a region, from a run that converged",
                              array.name, time, at[0], at[1], at[2]));
    }
  }

  [[nodiscard]] std::vector<double> stress_values(const FieldArray& stress) const {
    if (stress.components > 1) {
      return symmetric_tensors(stress, choice_.components, body_->mesh().dimension);
    }
    if (!choice_.components.empty()) {
      throw BadInput("components", fmt::format(R"("{}" is a scalar; remove components)", stress.name));
    }
    return stress.values;
  }

  void settle(bool& property, bool value, double time) const {
    if (!fields_.instants.empty() && property != value) {
      refuse_file(file_,
                  fmt::format("at time {} a chosen field changes its components or its place; write it "
                              "alike in every frame",
                              time));
    }
    property = value;
  }

  std::filesystem::path file_;
  FileFormat format_;
  FieldChoice choice_;
  std::optional<FieldBody> body_;
  ImportedFields fields_;
  int last_step_ = 0;
  Start start_;
  bool knows_start_ = false;
  bool is_piece_ = false;
  bool is_continuous_ = true;  ///< the stress, across merged points
  double held_values_ = 0;
  std::set<std::string> names_;  ///< of the file's arrays
  std::set<std::string> seen_;   ///< the chosen names that some frame has
};

MeshFile read_with_library(const std::filesystem::path& file) {
  return format_of(file) == FileFormat::med ? read_med_mesh(file) : MeshFile{.mesh = read_exodus(file, {})};
}

/// So every program that can read results can read those meshes too.
[[maybe_unused]] const MeshReader offered_reader = library_mesh_reader() = read_with_library;

}  // namespace

ImportedMesh read_frames(const std::filesystem::path& file, const FrameVisitor& visit) {
  switch (format_of(file)) {
    case FileFormat::frd:
      return read_frd(file, visit);
    case FileFormat::vtu:
    case FileFormat::pvtu:
      return read_vtu(file, visit);
    case FileFormat::pvd:
      return read_pvd(file, visit);
    case FileFormat::exodus:
      return read_exodus(file, visit);
    case FileFormat::med:
      refuse_file(file, "only the mesh of a MED file is read; save its fields from ParaVis as .vtu");
    default:
      refuse_file(
          file,
          "it holds no results that can be read; give a .vtu, .pvtu, .pvd, Exodus or CalculiX .frd file");
  }
}

FieldCycle read_cycle(const std::filesystem::path& file, const FieldChoice& choice) {
  return Gatherer(file, choice).take_cycle();
}

ImportedFields read_fields(const std::filesystem::path& file, const FieldChoice& choice) {
  return Gatherer(file, choice).take_fields();
}

}  // namespace tribodamage::mesh
