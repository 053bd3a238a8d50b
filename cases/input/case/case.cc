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
  Reading reading{.folder = file.parent_path(),
                  .diagnostics = Diagnostics(SourceLocations(file.string(), root)),
                  .schema = &all_keys()};
  CaseBuilder builder{.root = Section(reading, root)};
  read_model(builder);
  read_materials(builder);
  read_bodies(builder);
  read_contact(builder);
  read_motion(builder);
  read_duty(builder);
  read_heat(builder);
  read_boundaries(builder);
  warn_of_tied_pieces(builder);
  read_damage_and_surface_layer(builder);
  read_probes_mesh_and_run(builder);

  settle_loading(builder);
  settle_geometry(builder, reading.functions);
  check_support(builder);
  check_against_motion(builder);
  check_over_run(builder, reading.functions);
  settle_heat_and_properties(builder);
  reading.diagnostics.throw_faults();
  confirm_taken(root, "");

  Case result{.problem = builder.problem,
              .warnings = reading.diagnostics.warnings(),
              .resolved = toml_document(root),
              .places = reading.diagnostics.places(),
              .fields = builder.fields};
  if (result.resolved.size() > limits::whole_case.most) {
    throw BadInput("", postproc::printable(fmt::format("{}: {}", file.string(), limits::whole_case.rule())));
  }
  return result;
}

}  // namespace tribodamage::cases
