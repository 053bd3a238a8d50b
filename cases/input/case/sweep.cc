#include "cases/input/case/sweep.h"

#include <array>
#include <fstream>

#include <boost/crc.hpp>
#include <fmt/core.h>

#include "cases/input/schema/setting.h"
#include "cases/input/toml/text_file.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;

std::string checksum_of(const fs::path& file) {
  boost::crc_32_type sum;
  std::error_code error;
  std::ifstream stream(fs::is_regular_file(file, error) ? file : fs::path(), std::ios::binary);
  for (std::array<char, 1U << 16U> block{}; stream;) {
    stream.read(block.data(), block.size());
    sum.process_bytes(block.data(), stream.gcount());
  }
  return fmt::format("a file with the checksum {:08x}", sum.checksum());
}

// NOLINTNEXTLINE(misc-no-recursion): a tree of bounded depth
void add_keys(const Node& node, const std::string& path, const std::set<fs::path>& files,
              std::map<std::string, std::string>& keys) {
  if (node.children.empty()) {
    keys[path] = node.type == Node::Type::text && files.contains(node.text) ? checksum_of(node.text)
                                                                            : inline_toml(node);
  }
  std::size_t index = 0;
  for (const Node& child : node.children) {
    add_keys(child,
             node.type == Node::Type::array ? element_path(path, index++) : child_path(path, child.name),
             files, keys);
    if (path == "bodies") {  // their order numbers them, and seeds their roughness
      keys[path] += (keys[path].empty() ? "" : " before ") + child.name;
    }
  }
}

}  // namespace

void Sweep::adopt_files(Node& node, const std::string& name) {  // NOLINT(misc-no-recursion): bounded
  if (node.type == Node::Type::text && (name == "table" || name == "mesh" || name == "file")) {
    node.text = fs::absolute(file.parent_path() / node.text).string();
    files.emplace(node.text);
  }
  for (Node& child : node.children) {
    adopt_files(child, child.name);
  }
}

void Sweep::refuse_overwritten(const std::vector<std::string>& settings) const {
  for (const std::string& setting : settings) {
    const std::vector<std::string> parts = path_parts(decode_text(setting));
    for (const Variable& variable : variables) {
      if (parts.size() >= variable.target.parts.size() && variable.target.overlaps(parts)) {
        throw BadInput("",
                       places.locate(variable.origin,
                                     fmt::format("the sweep would overwrite --set {}; remove one of the two",
                                                 abridged(setting))));
      }
    }
  }
}

Case Sweep::read_point(std::size_t point) const {
  Node root = document;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    variables[i].target.put_in(root, variables[i].nodes[design.place(point, design.variables[i].axis)]);
  }
  return case_of(std::move(root), file);
}

std::string Sweep::text() const {
  Node whole = document;
  whole.children.push_back(table);
  return toml_document(whole);
}

std::map<std::string, std::string> Sweep::identity() const {
  std::map<std::string, std::string> keys;
  add_keys(document, "", files, keys);
  add_keys(table, table.name, files, keys);
  // The map is drawn from the finished points, so it may change.
  std::erase_if(keys, [](const auto& key) { return key.first.starts_with("sweep.map"); });
  return keys;
}

Case case_with_sweep(const Node& document, const fs::path& file, const std::vector<std::string>& settings) {
  Node rest = document;
  rest.children.remove_if([](const Node& child) { return child.name == "sweep"; });
  Case given = case_of(std::move(rest), file);
  const auto sweep = std::make_shared<const Sweep>(read_sweep(document, file));
  if (sweep->chosen_point) {
    sweep->refuse_overwritten(settings);
    given = sweep->read_point(*sweep->chosen_point);
  } else {
    given.warnings.push_back(
        {"unused_key",
         sweep->places.locate("sweep",
                              "this command takes the case as it stands; tribodamage sweep runs "
                              "all the points, and --set sweep.point=N takes one")});
  }
  given.sweep = sweep;
  return given;
}

}  // namespace tribodamage::cases
