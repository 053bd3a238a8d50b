#include "cases/input/case/case.h"

#include <fmt/core.h>

#include "cases/input/case/sweep.h"
#include "cases/input/rules/rules.h"
#include "cases/input/schema/document.h"
#include "cases/input/sections/case_keys.h"
#include "cases/input/sections/sections.h"
#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& settings) {
  Node root = read_document(file, settings, all_keys());
  return root.find("sweep") == nullptr ? case_of(std::move(root), file)
                                       : case_with_sweep(root, file, settings);
}

Case case_of(Node root, const std::filesystem::path& file) {
  Reading reading{
      .folder = file.parent_path(), .findings = Findings(Places(file.string(), root)), .schema = &all_keys()};
  Draft draft{.root = Section(reading, root)};
  read_model(draft);
  read_materials(draft);
  read_bodies(draft);
  read_contact(draft);
  read_motion(draft);
  read_duty(draft);
  read_heat(draft);
  read_boundaries(draft);
  read_damage_and_surface_layer(draft);
  read_probes_mesh_and_run(draft);

  settle_geometry(draft, reading.functions);
  check_support(draft);
  check_against_motion(draft);
  check_over_run(draft, reading.functions);
  settle_heat_and_properties(draft);
  reading.findings.throw_faults();
  confirm_taken(root, "");

  Case result{.problem = draft.problem,
              .warnings = reading.findings.warnings(),
              .resolved = toml_document(root),
              .places = reading.findings.places(),
              .fields = draft.fields};
  if (result.resolved.size() > limits::whole_case.most) {
    throw BadInput("", postproc::printable(fmt::format("{}: {}", file.string(), limits::whole_case.rule())));
  }
  return result;
}

}  // namespace tribodamage::cases
