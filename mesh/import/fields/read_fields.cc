#include "mesh/import/fields/read_fields.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "mesh/import/fields/exodus_result.h"
#include "mesh/import/file_format.h"
#include "mesh/import/frd_result.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/read_mesh.h"
#include "mesh/import/scanner.h"
#include "mesh/import/fields/stress_layout.h"
#include "mesh/import/fields/vtk_result.h"
#include "materials/base/text.h"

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

class Gatherer {
 public:
  Gatherer(std::filesystem::path file, FieldChoice choice)
      : file_(std::move(file)), choice_(std::move(choice)) {
    if (choice_.stress.empty()) {
      throw BadInput("stress", "no field is named; tribodamage inspect lists those of the file");
    }
  }

  void add(const ImportedMesh& mesh, const ResultFrame& frame) {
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
    if (frame.is_mode || std::ranges::count(stress, nullptr) > 0 ||
        (has_temperature && temperature == nullptr)) {
      fields_.skipped_times.push_back(frame.time);
      return;
    }
    if (!std::isfinite(frame.time) ||
        (!fields_.instants.empty() && frame.time <= fields_.instants.back().time)) {
      refuse_file(file_, fmt::format("the time {} is repeated, out of order or not finite; give the frames "
                                     "rising times",
                                     frame.time));
    }
    for (const FieldArray* array : stress) {
      check_finite(*array, mesh, frame.time);
    }
    ImportedInstant instant{.time = frame.time};
    const FieldArray whole = stress.size() == 1 ? *stress.front() : joined(stress);
    instant.stress = stress_values(whole, mesh.dimension);
    if (temperature != nullptr) {
      if (temperature->components != 1) {
        throw BadInput("temperature", fmt::format(R"("{}" has {} components; name a scalar field)",
                                                  temperature->name, temperature->components));
      }
      check_finite(*temperature, mesh, frame.time);
      instant.temperature = temperature->values;
    }
    settle(fields_.stress_is_scalar, whole.components == 1, frame.time);
    settle(fields_.stress_is_on_cells, whole.is_on_cells, frame.time);
    settle(fields_.temperature_is_on_cells, temperature != nullptr && temperature->is_on_cells, frame.time);
    held_values_ += static_cast<double>(instant.stress.size() + instant.temperature.size());
    check_field_size(file_, held_values_);
    fields_.instants.push_back(std::move(instant));
  }

  ImportedFields finish(ImportedMesh mesh, bool may_skip) {
    for (const auto& name : choice_.stress) {
      check_seen(name, "stress");
    }
    if (!choice_.temperature.empty()) {
      check_seen(choice_.temperature, "temperature");
    }
    if (!may_skip && !fields_.skipped_times.empty()) {
      refuse_file(file_,
                  fmt::format("the frame at time {} lacks a chosen field; write them all in every frame",
                              fields_.skipped_times.front()));
    }
    if (fields_.instants.empty()) {
      refuse_file(file_,
                  "no step has all the chosen fields, leaving aside vibration and buckling modes; write "
                  "them in one static, transient or coupled step");
    }
    fields_.mesh = std::move(mesh);
    return std::move(fields_);
  }

 private:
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

  void check_finite(const FieldArray& array, const ImportedMesh& mesh, double time) const {
    const auto bad =
        std::ranges::find_if_not(array.values, [](double value) { return std::isfinite(value); });
    if (bad != array.values.end()) {
      const auto index = (bad - array.values.begin()) / array.components;
      const auto& at = mesh.nodes[array.is_on_cells ? mesh.cells[index].nodes.front() : index];
      refuse_file(file_, fmt::format(R"("{}" is missing or not finite at time {}, near ({:g}, {:g}, {:g}); )"
                                     "write it for the whole mesh, from a run that converged",
                                     array.name, time, at[0], at[1], at[2]));
    }
  }

  [[nodiscard]] std::vector<double> stress_values(const FieldArray& stress, int dimension) const {
    if (stress.components > 1) {
      return symmetric_tensors(stress, choice_.components, dimension);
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
  FieldChoice choice_;
  ImportedFields fields_;
  double held_values_ = 0;
  std::set<std::string> names_;  ///< of the file's arrays
  std::set<std::string> seen_;   ///< the chosen names that some frame has
};

}  // namespace

ImportedMesh read_frames(const std::filesystem::path& file, const FrameVisitor& visit) {
  switch (format_of(file)) {
    case FileFormat::frd:
      return read_frd(file, visit);
    case FileFormat::vtu:
      return read_vtu(file, visit);
    case FileFormat::pvd:
      return read_pvd(file, visit);
    case FileFormat::exodus:
      return read_exodus(file, visit);
    default:
      refuse_file(file,
                  "it holds no results that can be read; give a .vtu, .pvd, Exodus or CalculiX .frd file");
  }
}

ImportedFields read_fields(const std::filesystem::path& file, const FieldChoice& choice) {
  Gatherer gatherer(file, choice);
  ImportedMesh mesh =
      read_frames(file, [&](const ImportedMesh& on, const ResultFrame& frame) { gatherer.add(on, frame); });
  return gatherer.finish(std::move(mesh), format_of(file) == FileFormat::frd);
}

}  // namespace tribodamage::mesh
