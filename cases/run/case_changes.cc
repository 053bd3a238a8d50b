#include "cases/run/case_changes.h"

#include <algorithm>
#include <array>
#include <fstream>
#include <map>

#include <fmt/core.h>

#include "cases/input/schema/schema.h"
#include "cases/input/sections/case_keys.h"
#include "cases/input/toml/toml_parser.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/shapes/imported_body.h"
#include "postproc/hdf5/checksum.h"

namespace tribodamage::cases {
namespace {

using postproc::Checksum;

const Node* child_of(const Node* table, std::string_view name) {
  if (table == nullptr) {
    return nullptr;
  }
  const auto found = std::ranges::find(table->children, name, &Node::name);
  return found == table->children.end() ? nullptr : &*found;
}

/// From what was read, so that the files which a mesh or a series includes count too.
std::string checksum_of(const mesh::ImportedBody& part) {
  Checksum checksum;
  checksum.add(part.mesh.nodes).add(part.cell_materials);
  for (const mesh::ImportedCell& cell : part.mesh.cells) {
    checksum.add(std::array{cell.type}).add(cell.nodes);
  }
  for (const auto& [face, facets] : part.faces) {
    checksum.add(std::array{face});
    for (const std::vector<int>& facet : facets) {
      checksum.add(facet);
    }
  }
  if (part.fields) {
    for (const mesh::ImportedInstant& instant : part.fields->instants) {
      checksum.add(std::array{instant.time}).add(instant.stress).add(instant.temperature);
    }
  }
  return checksum.text();
}

std::string checksum_of_file(const std::string& path) {
  Checksum checksum;
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(1U << 16U);
  while (file.read(block.data(), std::ssize(block)).gcount() > 0) {
    checksum.add(std::span(block.data(), file.gcount()));
  }
  return checksum.text();
}

bool names_file(std::string_view declared) {
  return declared == "bodies.NAME.mesh" || declared.ends_with(".file");
}

bool same_value(const Node& a, const Node& b) {  // NOLINT(misc-no-recursion): a tree of bounded depth
  if (a.type == Node::Type::table && b.type == a.type) {
    return a.children.size() == b.children.size() && std::ranges::all_of(a.children, [&](const Node& child) {
             const Node* other = child_of(&b, child.name);
             return other != nullptr && same_value(child, *other);
           });
  }
  return a.type == b.type && (a.type == Node::Type::number ? a.number == b.number : a.text == b.text) &&
         std::ranges::equal(a.children, b.children, same_value);
}

std::string names_in(const Node* table) {
  std::string names;
  for (const Node& child : table != nullptr ? table->children : std::list<Node>()) {
    names += (names.empty() ? "" : ", ") + child.name;
  }
  return names;
}

/// Walks two resolved cases by the declarations of their keys. A table or a value is null where it is absent.
class Comparison {
 public:
  /// By key: what the stored run had.
  std::map<std::string, std::string> changes;

  // NOLINTBEGIN(misc-no-recursion): trees of bounded depth
  void compare_tables(const Node* stored, const Node* given, const std::string& path,
                      const std::string& declared) {
    for (const Key* key : keys_in(declared, all_keys())) {
      compare(child_of(stored, key->name()), child_of(given, key->name()), child_path(path, key->name()),
              *key);
    }
  }

 private:
  void compare(const Node* stored, const Node* given, const std::string& path, const Key& key) {
    if ((stored == nullptr && given == nullptr) || path == "run.cycles" || path == "run.solver") {
      return;
    }
    if (key.kind == Kind::table) {
      const std::size_t known = changes.size();
      compare_tables(stored, given, path, key.inner_path());
      if (given == nullptr && changes.size() == known) {
        changes[path] = "this table";
      }
    } else if (key.kind == Kind::named_tables) {
      compare_named(stored, given, path, key);
    } else if (key.kind == Kind::table_list) {
      compare_lists(stored, given, path, key);
    } else {
      compare_values(stored, given, path, key);
    }
  }

  void compare_named(const Node* stored, const Node* given, const std::string& path, const Key& key) {
    // The bodies are numbered in their order.
    const auto in_stored = [&](const Node& entry) { return child_of(stored, entry.name) != nullptr; };
    if (stored == nullptr || given == nullptr || stored->children.size() != given->children.size() ||
        !std::ranges::all_of(given->children, in_stored) ||
        (path == "bodies" && names_in(stored) != names_in(given))) {
      changes[path] = stored != nullptr ? "the entries " + names_in(stored) : "none";
      return;
    }
    for (const Node& entry : given->children) {
      compare_tables(child_of(stored, entry.name), &entry, child_path(path, entry.name), key.inner_path());
    }
  }

  void compare_lists(const Node* stored, const Node* given, const std::string& path, const Key& key) {
    const auto count = [](const Node* list) { return list != nullptr ? list->children.size() : 0; };
    if (count(stored) != count(given)) {
      changes[path] = fmt::format("{} of these, not {}", count(stored), count(given));
    } else if (count(given) > 0) {
      auto earlier = stored->children.begin();
      for (std::size_t index = 0; const Node& entry : given->children) {
        compare_tables(&*earlier++, &entry, element_path(path, index++), key.inner_path());
      }
    }
  }
  // NOLINTEND(misc-no-recursion)

  void compare_values(const Node* stored, const Node* given, const std::string& path, const Key& key) {
    if (stored == nullptr) {
      // An earlier version of the program may not have had this key.
      const auto fallback = key.fallback.empty() ? std::nullopt : parse_toml_value(key.fallback);
      if (!fallback || !same_value(*fallback, *given)) {
        changes[path] = "no value for it";
      }
    } else if (given == nullptr || (!names_file(key.path) && !same_value(*stored, *given))) {
      changes[path] =
          child_of(stored, "rows") != nullptr ? "a table with other rows" : abridged(inline_toml(*stored));
    }
  }
};

Node parse_stored_case(const postproc::StoredRun& run) {
  return parse_toml(run.resolved_case, run.file.string() + ":/case");
}

}  // namespace

postproc::InputChecksums input_checksums(const Case& given) {
  postproc::InputChecksums checksums;
  const Node root = parse_toml(given.resolved, "case.resolved.toml");
  for (const solver::Body& body : given.problem.bodies) {
    const std::string path = child_path("bodies", body.name);
    if (const auto& part = body.shape.imported) {
      checksums[path + (part->fields ? ".fields.file" : ".mesh")] = checksum_of(*part);
    }
    const Node* table = child_of(child_of(&root, "bodies"), body.name);
    if (const Node* profile = child_of(child_of(table, "roughness"), "file")) {
      checksums[path + ".roughness.file"] = checksum_of_file(profile->text);
    }
  }
  return checksums;
}

double stored_cycles(const postproc::StoredRun& run) {
  const Node root = parse_stored_case(run);
  const Node* cycles = child_of(child_of(&root, "run"), "cycles");
  if (cycles == nullptr || !find_key("run.cycles", all_keys())->range.holds(cycles->number)) {
    throw BadInput(
        "", fmt::format("cannot resume from '{}': its case has no run.cycles. Start again with --force "
                        "in place of --resume.",
                        run.file.string()));
  }
  return cycles->number;
}

std::vector<std::string> case_changes(const Case& given, const postproc::InputChecksums& inputs,
                                      const postproc::StoredRun& run) {
  const Node stored = parse_stored_case(run);
  const Node present = parse_toml(given.resolved, "case.resolved.toml");
  Comparison comparison;
  comparison.compare_tables(&stored, &present, "", "");
  // Other keys, such as a unit, change what is read from the same file.
  if (comparison.changes.empty() && run.inputs) {
    for (const auto& [key, checksum] : inputs) {
      if (const auto earlier = run.inputs->find(key);
          earlier == run.inputs->end() || earlier->second != checksum) {
        comparison.changes[key] = "other contents in this file";
      }
    }
  }
  std::vector<std::string> lines;
  lines.reserve(comparison.changes.size());
  for (const auto& [key, earlier] : comparison.changes) {
    lines.push_back(given.places.locate(key, fmt::format("the run to resume had {}", earlier)));
  }
  return lines;
}

}  // namespace tribodamage::cases
