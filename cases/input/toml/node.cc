#include "cases/input/toml/node.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

std::string toml_string(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < 0x20 || c == 0x7F) {
      escaped += fmt::format("\\u{:04X}", static_cast<int>(c));
    } else {
      escaped += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
    }
  }
  return '"' + escaped + '"';
}

std::string toml_key(const std::string& name) {
  const auto is_bare = [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '-'; };
  return !name.empty() && std::ranges::all_of(name, is_bare) ? name : toml_string(name);
}

bool has_header(const Node& node) {
  return !node.taken && (node.type == Node::Type::table || node.is_table_list());
}

void write_table(const Node& table, const std::string& path, std::string& out) {  // NOLINT(misc-no-recursion)
  for (const auto& child : table.children) {
    if (!has_header(child)) {
      out += fmt::format("{} = {}\n", toml_key(child.name), inline_toml(child, true));
    }
  }
  for (const auto& child : table.children) {
    const std::string inner = child_path(path, toml_key(child.name));
    if (has_header(child) && child.type == Node::Type::array) {
      for (const auto& element : child.children) {
        out += fmt::format("\n[[{}]]\n", inner);
        write_table(element, inner, out);
      }
    } else if (has_header(child)) {
      const bool implied = !child.children.empty() && std::ranges::all_of(child.children, has_header);
      out += implied ? "" : fmt::format("\n[{}]\n", inner);
      write_table(child, inner, out);
    }
  }
}

}  // namespace

Node* Node::find(std::string_view child) {
  const auto found = std::ranges::find(children, child, &Node::name);
  return found == children.end() ? nullptr : &*found;
}

bool Node::is_table_list() const {
  return type == Type::array && !children.empty() &&
         std::ranges::all_of(children, [](const Node& child) { return child.type == Type::table; });
}

Node text_node(std::string name, std::string text) {
  return {.type = Node::Type::text, .name = std::move(name), .text = std::move(text)};
}

Node number_node(std::string name, double number) {
  // The shortest digits that read back to the same number.
  return {.type = Node::Type::number,
          .name = std::move(name),
          .text = fmt::format("{}", number),
          .number = number};
}

std::string inline_toml(const Node& node, bool line_per_row) {  // NOLINT(misc-no-recursion)
  const bool is_table = node.type == Node::Type::table;
  if (!is_table && node.type != Node::Type::array) {
    return node.type == Node::Type::text ? toml_string(node.text) : node.text;
  }
  std::string items;
  for (const auto& child : node.children) {
    const bool is_row = line_per_row && !is_table && child.type == Node::Type::array;
    items += items.empty() ? "" : ",";
    items += is_row ? "\n  " : std::string(items.empty() ? 0 : 1, ' ');
    items += (is_table ? toml_key(child.name) + " = " : "") + inline_toml(child, line_per_row);
  }
  return is_table ? fmt::format("{{ {} }}", items) : fmt::format("[{}]", items);
}

std::string toml_document(const Node& root) {
  std::string out;
  write_table(root, "", out);
  return out;
}

std::string child_path(std::string_view parent, std::string_view name) {
  return fmt::format("{}{}{}", parent, parent.empty() ? "" : ".", name);
}

std::string element_path(std::string_view list, std::size_t index) {
  return fmt::format("{}[{}]", list, index);
}

}  // namespace tribodamage::cases
