#include "cases/input/toml/source_locations.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {

std::string_view parent_path(std::string_view path) {
  const auto end = path.find_last_of(".[");
  return path.substr(0, end == std::string_view::npos ? 0 : end);
}

SourceLocations::SourceLocations(std::string file, const Node& root) : file_(std::move(file)) {
  for (const auto& child : root.children) {
    add(child.name, child);
  }
}

void SourceLocations::add(const std::string& path,
                          const Node& node) {  // NOLINT(misc-no-recursion): a tree of bounded depth
  const bool is_table = node.type == Node::Type::table;
  const bool is_function = is_table && !node.children.empty() &&
                           (node.children.front().name == "formula" || node.children.front().name == "table");
  const bool has_value = is_function || (!is_table && !node.is_table_list());
  const bool partly_set = has_value && std::ranges::any_of(node.children, &Node::from_command_line);
  places_[path] = {.line = node.line,
                   .file = node.file,
                   .from_command_line = node.from_command_line || partly_set,
                   .value = has_value ? " = " + abridged(inline_toml(node)) : ""};
  if (has_value && !is_function) {
    return;
  }
  std::size_t index = 0;
  for (const auto& child : node.children) {
    add(is_table ? child_path(path, child.name) : element_path(path, index++), child);
  }
}

SourceLocations::Place SourceLocations::nearest(std::string_view path) const {
  for (auto outer = path; !outer.empty(); outer = parent_path(outer)) {
    if (const auto found = places_.find(outer); found != places_.end()) {
      Place place = found->second;
      place.value = outer == path ? place.value : "";
      return place;
    }
  }
  return {};
}

std::string SourceLocations::locate(std::string_view path, std::string_view message) const {
  const Place place = nearest(path);
  const std::string& file = place.file.empty() ? file_ : place.file;
  const std::string in_file = place.line == 0 ? file : fmt::format("{}:{}", file, place.line);
  return postproc::printable(fmt::format("{}: {}{}: {}", place.from_command_line ? "--set" : in_file,
                                         abridged(path), place.value, message));
}

}  // namespace tribodamage::cases
