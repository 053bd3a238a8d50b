#include "cases/input/toml_parser.h"

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <toml++/toml.h>

#include "cases/input/text.h"
#include "materials/failure.h"
#include "postproc/printable.h"

namespace tribodamage::cases {
namespace {

constexpr int max_depth = 16;
/// toml++ recurses once for each part of a dotted key, with no limit of its own.
constexpr std::ptrdiff_t max_dots_in_line = 4000;

/// Thrown within this file only.
struct SyntaxFault : std::runtime_error {
  SyntaxFault(std::size_t at, const std::string& message) : std::runtime_error(message), line(at) {}
  std::size_t line;
};

Node to_node(const toml::node& value, int depth,
             bool keep_lines) {  // NOLINT(misc-no-recursion): to max_depth
  if (depth > max_depth) {
    throw SyntaxFault(value.source().begin.line,
                      fmt::format("tables and lists nest at most {} deep", max_depth));
  }
  Node node;
  if (const auto* table = value.as_table()) {
    std::vector<std::pair<const toml::key*, const toml::node*>> entries;
    for (const auto& [key, child] : *table) {
      entries.emplace_back(&key, &child);
    }
    std::ranges::sort(entries, [](const auto& a, const auto& b) {
      return a.first->source().begin < b.first->source().begin;
    });
    for (const auto& [key, child] : entries) {
      node.children.push_back(to_node(*child, depth + 1, keep_lines));
      node.children.back().name = key->str();
    }
  } else if (const auto* array = value.as_array()) {
    node.type = Node::Type::array;
    for (const auto& element : *array) {
      node.children.push_back(to_node(element, depth + 1, keep_lines));
    }
  } else if (const auto* text = value.as_string()) {
    node = text_node("", text->get());
  } else if (const auto* whole = value.as_integer()) {
    node = number_node("", static_cast<double>(whole->get()));
  } else if (const auto* number = value.as_floating_point()) {
    node = number_node("", number->get());
  } else if (const auto* flag = value.as_boolean()) {
    node = {.type = Node::Type::flag, .text = flag->get() ? "true" : "false"};
  } else {
    node = {.type = Node::Type::date, .text = "(a date or time)"};
  }
  node.line = keep_lines ? value.source().begin.line : 0;
  return node;
}

Node parse_exactly(std::string_view text, bool keep_lines) {
  const auto lines = split(text, '\n');
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (std::ranges::count(lines[i], '.') > max_dots_in_line) {
      throw SyntaxFault(i + 1,
                        fmt::format("a line has at most {} full stops; break it up", max_dots_in_line));
    }
  }
  try {
    return to_node(toml::parse(text), 0, keep_lines);
  } catch (const toml::parse_error& error) {
    const std::size_t line = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
    throw SyntaxFault(
        line,
        fmt::format(
            R"({}: not valid TOML ({}); give each key once, decimals with a point, and text or a number with its unit in quotes, as in radius = "1.5 mm")",
            abridged(trimmed(lines[line - 1])), error.description()));
  }
}

/// Text pasted from a word processor gets a second try. Valid TOML is left as it is, for its names' sake.
Node parse_leniently(std::string_view text, bool keep_lines) {
  try {
    return parse_exactly(text, keep_lines);
  } catch (const SyntaxFault&) {
    return parse_exactly(plain_typography(text), keep_lines);
  }
}

}  // namespace

Node parse_toml(std::string_view text, std::string_view file) {
  try {
    return parse_leniently(text, true);
  } catch (const SyntaxFault& fault) {
    throw BadInput("", postproc::printable(fmt::format("{}:{}: {}", file, fault.line, fault.what())));
  }
}

std::optional<Node> parse_toml_value(std::string_view text) {
  try {
    Node root = parse_leniently(fmt::format("value = {}", text), false);
    return root.children.size() == 1 ? std::optional(std::move(root.children.front())) : std::nullopt;
  } catch (const SyntaxFault&) {
    return std::nullopt;
  }
}

}  // namespace tribodamage::cases
