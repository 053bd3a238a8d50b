#include "cases/input/toml/toml_parser.h"

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <toml++/toml.h>

#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "materials/base/text.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {
namespace {

/// Thrown within this file only.
struct SyntaxFault : std::runtime_error {
  SyntaxFault(std::size_t at, const std::string& message) : std::runtime_error(message), line(at) {}
  std::size_t line;
};

/// Where the string that starts `text` ends.
std::size_t string_length(std::string_view text) {
  const char quote = text.front();
  const bool is_long = text.starts_with(std::string(3, quote));
  for (std::size_t i = is_long ? 3 : 1; i < text.size(); ++i) {
    if (text[i] == '\\' && quote == '"') {
      ++i;
    } else if (!is_long && (text[i] == quote || text[i] == '\n')) {
      return i + 1;
    } else if (text.substr(i).starts_with(std::string(3, quote))) {
      return std::min(text.find_first_not_of(quote, i), text.size());  // its text may end in quotes too
    }
  }
  return text.size();
}

/// toml++ recurses once for each part of a dotted key, with no limit of its own.
void check_dotted_keys(std::string_view text) {
  std::size_t dots = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"' || c == '\'') {
      i += string_length(text.substr(i)) - 1;
    } else if (c == '#') {
      i = std::min(text.find('\n', i), text.size()) - 1;
    } else if (c == '\n' || c == '=' || c == ',') {
      dots = 0;
    } else if (c == '.' && ++dots > limits::nesting.most) {
      throw SyntaxFault(1 + std::ranges::count(text.substr(0, i), '\n'), limits::nesting.rule());
    }
  }
}

std::string_view line_of(std::string_view text, std::size_t number) {
  for (; number > 1; --number) {
    take_line(text);
  }
  return take_line(text);
}

Node to_node(const toml::node& value, std::size_t depth,
             bool keep_lines) {  // NOLINT(misc-no-recursion): to the limit of nesting
  if (depth > limits::nesting.most) {
    throw SyntaxFault(value.source().begin.line, limits::nesting.rule());
  }
  Node node;
  if (const auto* table = value.as_table()) {
    if (table->size() > limits::keys.most) {
      throw SyntaxFault(value.source().begin.line, limits::keys.rule());
    }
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
  check_dotted_keys(text);
  try {
    return to_node(toml::parse(text), 0, keep_lines);
  } catch (const toml::parse_error& error) {
    const std::size_t line =
        std::clamp<std::size_t>(error.source().begin.line, 1, 1 + std::ranges::count(text, '\n'));
    throw SyntaxFault(
        line,
        fmt::format(
            R"({}: not valid TOML ({}); give each key once, decimals with a point, and text or a number with its unit in quotes, as in radius = "1.5 mm")",
            abridged(trimmed(line_of(text, line))), error.description()));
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
