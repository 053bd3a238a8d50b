#include "cases/input/case/sweep_target.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "cases/input/schema/schema.h"
#include "cases/input/schema/setting.h"
#include "cases/input/sections/case_keys.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

Node* child_of(Node* node, const std::string& part) {
  if (node == nullptr || node->type != Node::Type::array) {
    return node == nullptr ? nullptr : node->find(part);
  }
  std::size_t index = 0;
  for (Node& element : node->children) {
    if (std::to_string(index++) == part) {
      return &element;
    }
  }
  return nullptr;
}

const Key& member_of(const std::string& declared, const std::string& path, const std::string& part) {
  std::vector<std::string> names;
  for (const Key* key : keys_in(declared, all_keys())) {
    if (key->path == "format" || key->path == "include" || key->path == "sweep") {
      if (key->name() == part) {
        throw BadInput("", fmt::format("{} cannot be varied; name another key", part));
      }
    } else if (key->name() == part) {
      return *key;
    } else {
      names.emplace_back(key->name());
    }
  }
  throw BadInput(
      "", fmt::format("there is no key {}; {}", abridged(child_path(path, part)), suggestion(part, names)));
}

/// A misspelt material would be a new one that no body uses, and every point the same.
[[noreturn]] void refuse_absent_entry(const Node* entries, const Key& key, const std::string& path,
                                      const std::string& part) {
  if (entries == nullptr || entries->children.empty()) {
    throw BadInput("", fmt::format("the case has no {}; add it", path));
  }
  if (key.kind != Kind::named_tables) {
    throw BadInput("", fmt::format("{0} is a list of {1}, counted from 0; name an entry, such as {0}[0]",
                                   path, entries->children.size()));
  }
  std::vector<std::string> names;
  for (const Node& entry : entries->children) {
    names.push_back(entry.name);
  }
  throw BadInput("", fmt::format("there is no [{}.{}]; {}", path, abridged(part), suggestion(part, names)));
}

}  // namespace

SweepTarget::SweepTarget(const std::string& typed, Node& document) {
  try {
    parts = path_parts(typed + "=");
  } catch (const BadInput&) {
    parts.clear();
  }
  if (parts.empty() || (typed.find('=') != std::string::npos && typed.find('"') == std::string::npos)) {
    throw BadInput("", R"(it must be the path of a key; write it like "contact.friction")");
  }
  Node* node = &document;
  bool expects_entry = false;
  for (const std::string& part : parts) {
    Node* child = child_of(node, part);
    if (expects_entry) {
      if (child == nullptr) {
        refuse_absent_entry(node, *key, path, part);
      }
      path = key->kind == Kind::named_tables ? child_path(path, part) : fmt::format("{}[{}]", path, part);
      expects_entry = false;
    } else if (key != nullptr && !key->holds_tables()) {
      throw BadInput("", fmt::format("{} holds no keys; vary it as a whole", path));
    } else {
      key = &member_of(key == nullptr ? "" : key->inner_path(), path, part);
      path = child_path(path, part);
      expects_entry =
          key->kind == Kind::named_tables || key->kind == Kind::table_list || key->kind == Kind::numbers;
    }
    node = child;
  }
  is_number =
      key->kind == Kind::number || key->kind == Kind::whole || (key->kind == Kind::numbers && !expects_entry);
}

bool SweepTarget::overlaps(const std::vector<std::string>& other) const {
  const auto [own_end, other_end] = std::ranges::mismatch(parts, other);
  return own_end == parts.end() || other_end == other.end();
}

Node* SweepTarget::find_in(Node& document) const {
  Node* node = &document;
  for (const std::string& part : parts) {
    node = child_of(node, part);
  }
  return node;
}

void SweepTarget::put_in(Node& document, Node value) const {
  Node* node = &document;
  for (const std::string& part : parts) {
    Node* child = child_of(node, part);
    node = child != nullptr
               ? child
               : &node->children.emplace_back(Node{.name = part,
                                                   .line = value.line,
                                                   .file = value.file,
                                                   .from_command_line = value.from_command_line});
  }
  value.name = node->name;
  *node = std::move(value);
}

Node SweepTarget::node_of(double number, const Node& origin) const {
  const double rounded = key->kind == Kind::whole
                             ? std::round(number)
                             : std::strtod(fmt::format("{:.12g}", number).c_str(), nullptr);
  Node node = key->unit.empty() ? number_node("", rounded)
                                : text_node("", fmt::format("{:.12g} {}", rounded, key->unit));
  node.line = origin.line;
  node.file = origin.file;
  node.from_command_line = origin.from_command_line;
  return node;
}

}  // namespace tribodamage::cases
