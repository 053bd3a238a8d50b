#include "cases/input/schema/document.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "cases/input/schema/setting.h"
#include "cases/input/schema/values.h"
#include "cases/input/toml/source_locations.h"
#include "cases/input/toml/text_file.h"
#include "cases/input/toml/toml_parser.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 4> path_keys{"table", "run", "mesh", "file"};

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
void apply_settings(Node& root, const std::vector<std::string>& settings, const Schema& schema) {
  std::string faults;
  for (const auto& setting : settings) {
    try {
      apply_setting(root, setting, schema);
    } catch (const BadInput& fault) {
      faults += (faults.empty() ? "" : "\n") +
                postproc::printable(fmt::format("--set: {}: {}", abridged(setting), fault.what()));
    }
  }
  if (!faults.empty()) {
    throw BadInput("", faults);
  }
}

/// Marks where the nodes come from, and makes their paths relative to the including file.
void adopt(Node& node, const std::string& file,
           const fs::path& folder) {  // NOLINT(misc-no-recursion): bounded
  node.file = file;
  if (node.type == Node::Type::text && std::ranges::count(path_keys, node.name) > 0) {
    node.text = (folder / node.text).string();
  }
  for (Node& child : node.children) {
    adopt(child, file, folder);
  }
}

/// A fragment's value never gives way, nor wins, in silence. `places` are the fragment's.
// NOLINTNEXTLINE(misc-no-recursion): a tree of bounded depth
void merge(Node& into, Node& from, const std::string& path, const SourceLocations& places,
           const std::string& file) {
  for (Node& given : from.children) {
    Node* held = into.find(given.name);
    const bool alike = held != nullptr && held->type == given.type;
    if (held == nullptr) {
      into.children.push_back(given);
    } else if (alike && given.type == Node::Type::table) {
      merge(*held, given, child_path(path, given.name), places, file);
    } else if (inline_toml(*held) == inline_toml(given)) {
      continue;
    } else if (alike && given.name == "source" && given.type == Node::Type::text) {
      held->text += "; " + given.text;
    } else if (alike && given.name == "illustrative" && given.type == Node::Type::flag) {
      held->text = "true";
    } else {
      throw BadInput("", places.locate(child_path(path, given.name),
                                       fmt::format("it is also given at {}:{}; remove one of the two",
                                                   held->file.empty() ? file : held->file, held->line)));
    }
  }
}

// NOLINTNEXTLINE(misc-no-recursion): a tree of bounded depth
bool names_material(const Node& node, const std::string& name) {
  return (node.name == "material" && node.text == name) ||
         std::ranges::any_of(node.children, [&](const Node& child) { return names_material(child, name); });
}

/// Constants fitted under another name than the case's would be left out in silence.
void check_in_use(Node& fragment, const Node& root) {
  const Node* materials = fragment.find("materials");
  const auto is_used = [&](const Node& material) { return names_material(root, material.name); };
  if (materials != nullptr && !materials->children.empty() &&
      std::ranges::none_of(materials->children, is_used)) {
    throw BadInput("",
                   SourceLocations(fragment.file, fragment)
                       .locate(child_path("materials", materials->children.front().name),
                               "no body is of a material of this included file; rename the material, as with "
                               "--material of the fit"));
  }
}

/// The files that `root` includes, whose key it then loses.
std::vector<Node> take_fragments(Node& root, const fs::path& file, const Schema& schema) {
  const Node* list = root.find("include");
  if (list == nullptr) {
    return {};
  }
  std::vector<Node> fragments;
  try {
    const std::vector<std::string> names = texts_of(*list, *find_key("include", schema));
    limits::includes.enforce(names.size());
    std::size_t bytes = 0;
    for (const fs::path name : names) {
      const fs::path path = file.parent_path() / name;
      std::error_code unreadable;  // which parsing reports
      if (fs::equivalent(path, file, unreadable)) {
        throw BadInput("", fmt::format("{} includes itself; remove it from the list", path.string()));
      }
      const std::size_t size = fs::file_size(path, unreadable);
      limits::whole_case.enforce(bytes += unreadable ? 0 : size);
      Node& fragment = fragments.emplace_back(parse_file(path));
      adopt(fragment, path.string(), name.parent_path());
      if (const Node* format = fragment.find("format"); format == nullptr || inline_toml(*format) != "1") {
        throw BadInput("", fmt::format("{} must start with format = 1, the only one that this version reads",
                                       path.string()));
      }
      if (fragment.find("include") != nullptr) {
        throw BadInput(
            "", fmt::format("{} includes others, which is not supported; list them all here", path.string()));
      }
      fragment.children.remove_if([](const Node& child) { return child.name == "format"; });
    }
  } catch (const BadInput& fault) {
    throw BadInput("", SourceLocations(file.string(), root).locate("include", fault.what()));
  }
  root.children.remove_if([](const Node& child) { return child.name == "include"; });
  return fragments;
}

}  // namespace

Node read_document(const fs::path& file, const std::vector<std::string>& settings, const Schema& schema) {
  std::vector<std::string> of_includes;
  std::vector<std::string> others;
  std::ranges::partition_copy(settings, std::back_inserter(of_includes), std::back_inserter(others),
                              [](const std::string& setting) {
                                return trimmed(setting.substr(0, setting.find_first_of("=.["))) == "include";
                              });
  Node root = parse_file(file);
  apply_settings(root, of_includes, schema);
  std::vector<Node> fragments = take_fragments(root, file, schema);
  for (Node& fragment : fragments) {
    merge(root, fragment, "", SourceLocations(fragment.file, fragment), file.string());
  }
  apply_settings(root, others, schema);
  if (find_key("materials", schema) != nullptr) {
    for (Node& fragment : fragments) {
      check_in_use(fragment, root);
    }
  }
  return root;
}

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

}  // namespace tribodamage::cases
