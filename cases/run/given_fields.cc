#include "cases/run/given_fields.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "mesh/import/fields/read_fields.h"
#include "mesh/import/file_format.h"

namespace tribodamage::cases {
namespace {

void bring_to_si(const FieldSource& source, double period, mesh::ImportedFields& fields) {
  for (auto& node : fields.mesh.nodes) {
    std::ranges::transform(node, node.begin(), source.length_unit);
  }
  const double first = fields.instants.front().time;
  const double span = fields.instants.back().time - first;
  for (mesh::ImportedInstant& instant : fields.instants) {
    instant.time = span > 0 ? (instant.time - first) / span * period : 0;
    std::ranges::transform(instant.stress, instant.stress.begin(), source.stress_unit);
    std::ranges::transform(instant.temperature, instant.temperature.begin(), source.temperature_unit);
    if (!instant.temperature.empty() && std::ranges::min(instant.temperature) <= 0) {
      throw BadInput(
          "temperature_unit",
          fmt::format(
              "it makes the temperature {:.4g} K somewhere; check the unit, and that the field is no rise",
              std::ranges::min(instant.temperature)));
    }
  }
}

/// With OUTPUT=3D, CalculiX writes a plane model as a slab and an axisymmetric one as a wedge.
void check_expansion(const FieldSource& source, const mesh::FieldCycle& cycle, const mesh::Shape& shape,
                     std::vector<solver::Warning>& warnings) {
  const bool is_calculix = mesh::format_of(source.file) == mesh::FileFormat::frd;
  if (cycle.is_wedge) {
    const std::string message =
        "the mesh is a wedge of 2°, as CalculiX makes of an axisymmetric model. It has 1/180 of the ring's "
        "volume, and its cut faces would count as surfaces. Write the results with OUTPUT=2D on *EL FILE and "
        R"(*NODE FILE, and set model.geometry = "axisymmetric")";
    if (is_calculix || !shape.is_solid()) {
      throw BadInput("", message);
    }
    warnings.push_back({"wedge", message + "."});
  } else if (is_calculix && cycle.fields.mesh.dimension == 3 && !shape.is_solid()) {
    throw BadInput("",
                   "its cells are 3D; if the CalculiX model is plane, write its results with OUTPUT=2D on "
                   R"(*EL FILE and *NODE FILE, and if it is solid, set model.geometry = "3d")");
  }
}

}  // namespace

void load_given_fields(Case& given) {
  if (!given.fields) {
    return;
  }
  const FieldSource& source = *given.fields;
  try {
    mesh::FieldCycle cycle = mesh::read_cycle(source.file, source.choice);
    mesh::Shape& shape = given.problem.bodies.front().shape;
    check_expansion(source, cycle, shape, given.warnings);
    for (auto& [code, message] : cycle.warnings) {
      given.warnings.push_back({std::move(code), std::move(message)});
    }
    mesh::ImportedFields& fields = cycle.fields;
    if (fields.stress_is_scalar &&
        given.problem.damage.stress_measure != materials::StressMeasure::von_mises) {
      given.warnings.push_back(
          {"unused_key", "damage.stress_measure has no effect, as the file's stress is one scalar."});
    }
    bring_to_si(source, given.problem.motion.period, fields);
    const auto part =
        std::make_shared<mesh::ImportedBody>(mesh::ImportedBody{std::exchange(fields.mesh, {})});
    part->fields = std::make_shared<const mesh::ImportedFields>(std::move(fields));
    if (!cycle.working_surface.empty()) {
      part->faces[shape.near_face()] = std::move(cycle.working_surface);
    }
    become_part(shape, part);
  } catch (const BadInput& fault) {
    throw BadInput(source.key + "." + (fault.key().empty() ? "file" : fault.key()), fault.what());
  }
}

}  // namespace tribodamage::cases
