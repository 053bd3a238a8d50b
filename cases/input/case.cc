#include "cases/input/case.h"

#include <stdexcept>

#include <fmt/core.h>

#include "cases/input/rules.h"
#include "cases/input/sections.h"
#include "cases/input/setting.h"
#include "cases/input/text.h"
#include "cases/input/text_file.h"
#include "cases/input/toml_parser.h"
#include "materials/failure.h"
#include "postproc/printable.h"

namespace tribodamage::cases {
namespace {

Node parse_file(const std::filesystem::path& file) {
  std::string text;
  try {
    text = read_text_file(file);
  } catch (const BadInput& fault) {
    throw BadInput("", postproc::printable(fmt::format("{}: {}", file.string(), fault.what())));
  }
  return parse_toml(text, file.string());
}

/// A setting that cannot be applied leaves the case unknown, so reading stops after the settings.
void apply_settings(Node& root, const std::vector<std::string>& settings) {
  std::string faults;
  for (const auto& setting : settings) {
    try {
      apply_setting(root, setting);
    } catch (const BadInput& fault) {
      faults += (faults.empty() ? "" : "\n") +
                postproc::printable(fmt::format("--set: {}: {}", abridged(setting), fault.what()));
    }
  }
  if (!faults.empty()) {
    throw BadInput("", faults);
  }
}

/// A key that is declared but never stored would be ignored in silence.
void confirm_taken(const Node& node,
                   const std::string& path) {  // NOLINT(misc-no-recursion): a tree of bounded depth
  if (node.taken) {
    return;
  }
  if (node.type != Node::Type::table && node.type != Node::Type::array) {
    throw std::logic_error(fmt::format("the key {} is declared but not stored", path));
  }
  for (const auto& child : node.children) {
    confirm_taken(child, child_path(path, child.name));
  }
}

}  // namespace

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& settings) {
  Node root = parse_file(file);
  apply_settings(root, settings);

  Reading reading{.folder = file.parent_path(), .findings = Findings(Places(file.string(), root))};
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
  if (result.resolved.size() > max_file_mebibytes << 20U) {
    throw BadInput("", postproc::printable(fmt::format(
                           "{}: with its tables the case is larger than the limit of {} MiB; thin them out",
                           file.string(), max_file_mebibytes)));
  }
  return result;
}

}  // namespace tribodamage::cases
