#include "cases/input/schema/setting.h"

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "cases/input/schema/schema.h"
#include "cases/input/toml/text_file.h"
#include "cases/input/toml/toml_parser.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

constexpr std::size_t max_path_parts = 8;

/// Takes `a.b[0]."c.d"=` from the front of `setting`. An index is a part like any other.
std::vector<std::string> take_path(std::string_view& setting) {
  std::vector<std::string> parts(1);
  bool quoted = false;
  for (; !setting.empty() && (quoted || setting.front() != '='); setting.remove_prefix(1)) {
    const char c = setting.front();
    if (c == '"') {
      quoted = !quoted;
    } else if (!quoted && (c == '.' || c == '[')) {
      parts.emplace_back();
    } else if (quoted || c != ']') {
      parts.back() += c;
    }
  }
  for (auto& part : parts) {
    part = std::string(trimmed(part));
  }
  if (setting.empty() || parts.size() > max_path_parts || std::ranges::any_of(parts, &std::string::empty)) {
    throw BadInput("", "it must be a key and a value; write it like contact.friction=0.2");
  }
  setting.remove_prefix(1);
  return parts;
}

Node& element_of(Node& list, const std::string& part) {
  std::size_t index = 0;
  const char* end = std::to_address(part.end());
  const auto read = std::from_chars(std::to_address(part.begin()), end, index);
  if (read.ec != std::errc{} || read.ptr != end || index > list.children.size()) {
    throw BadInput("",
                   fmt::format("{0} is a list of {1}, counted from 0; follow it with the index of an entry, "
                               "or write {0}[{1}] to add one",
                               list.name, list.children.size()));
  }
  if (index == list.children.size()) {
    list.children.push_back({.from_command_line = true});
  }
  return *std::next(list.children.begin(), static_cast<std::ptrdiff_t>(index));
}

Node& member_of(Node& table, const std::string& part, bool is_list) {
  if (table.type != Node::Type::table) {
    table = {.name = table.name, .from_command_line = true};
  }
  if (Node* member = table.find(part)) {
    return *member;
  }
  table.children.push_back(
      {.type = is_list ? Node::Type::array : Node::Type::table, .name = part, .from_command_line = true});
  return table.children.back();
}

void mark_from_command_line(Node& node) {  // NOLINT(misc-no-recursion): as deep as the parser allows
  node.from_command_line = true;
  for (auto& child : node.children) {
    mark_from_command_line(child);
  }
}

}  // namespace

std::vector<std::string> path_parts(std::string_view setting) {
  return take_path(setting);
}

void apply_setting(Node& root, std::string_view setting, const Schema& schema) {
  const std::string decoded = decode_text(setting);
  std::string_view rest = decoded;
  const auto parts = take_path(rest);
  const std::string typed(trimmed(rest));

  Node* node = &root;
  const Key* key = nullptr;
  std::string declared;  // the path so far, as the declarations write it
  for (const auto& part : parts) {
    if (node->type == Node::Type::array) {
      node = &element_of(*node, part);
      continue;
    }
    declared = child_path(declared, key != nullptr && key->kind == Kind::named_tables ? "NAME" : part);
    key = find_key(declared, schema);
    node = &member_of(*node, part, key != nullptr && key->kind == Kind::table_list);
  }

  Node value = parse_toml_value(typed).value_or(text_node("", typed));
  const bool takes_text = key == nullptr ? parts.back() == "formula" || parts.back() == "table"
                                         : key->kind == Kind::text ||
                                               (key->kind == Kind::names && value.type != Node::Type::array);
  if (takes_text && value.type != Node::Type::text) {
    value = text_node("", typed);  // a steel may be named 45
  }
  value.name = node->name;
  mark_from_command_line(value);
  *node = std::move(value);
}

}  // namespace tribodamage::cases
