#include "cases/run/given_fields.h"

#include <algorithm>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "mesh/import/fields/read_fields.h"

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

}  // namespace

void load_given_fields(Case& given) {
  if (!given.fields) {
    return;
  }
  const FieldSource& source = *given.fields;
  try {
    mesh::ImportedFields fields =
        mesh::read_fields(source.file, {source.stress, source.components, source.temperature});
    if (!fields.skipped_times.empty()) {
      given.warnings.push_back(
          {"skipped_steps", fmt::format("The file's steps at the times {} lack a chosen field or hold "
                                        "vibration modes, and are left out.",
                                        fmt::join(fields.skipped_times, ", "))});
    }
    if (fields.stress_is_scalar &&
        given.problem.damage.stress_measure != materials::StressMeasure::von_mises) {
      given.warnings.push_back(
          {"unused_key", "damage.stress_measure has no effect, as the file's stress is one scalar."});
    }
    bring_to_si(source, given.problem.motion.period, fields);
    const auto part =
        std::make_shared<mesh::ImportedBody>(mesh::ImportedBody{std::exchange(fields.mesh, {})});
    part->fields = std::make_shared<const mesh::ImportedFields>(std::move(fields));
    become_part(given.problem.bodies.front().shape, part);
  } catch (const BadInput& fault) {
    throw BadInput(source.key + "." + (fault.key().empty() ? "file" : fault.key()), fault.what());
  }
}

}  // namespace tribodamage::cases
