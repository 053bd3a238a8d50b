#include "mesh/import/gmsh_mesh.h"

#include <cstdlib>
#include <limits>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/gmsh_elements.h"
#include "mesh/import/mesh_size.h"

namespace tribodamage::mesh {
namespace {

using Tag = std::int64_t;
using Key = std::pair<Tag, Tag>;  ///< dimension and tag, since each dimension counts on its own

constexpr Tag any_dimension = -1;

/// A point, curve, surface or volume of the geometry.
struct Entity {
  std::vector<Tag> groups;
  std::vector<Tag> boundary;
  std::vector<int> nodes;  ///< without those on its boundary
  std::vector<int> elements;
};

class GmshReader {
 public:
  GmshReader(const std::filesystem::path& file, std::string bytes, bool is_binary)
      : file_(file), in_(file, std::move(bytes), is_binary), is_binary_(is_binary) {}

  ImportedMesh read() {
    while (!in_.at_end()) {
      const std::string_view line = trimmed(in_.line());
      if (line.starts_with('$')) {
        read_section(std::string(line.substr(1)));
      }
    }
    name_groups();
    return finished(std::move(builder_), file_);
  }

 private:
  Tag integer() { return is_binary_ ? in_.binary<std::int32_t>() : in_.integer(in_.word()); }
  Tag size() { return is_binary_ && has_long_sizes_ ? in_.binary<std::int64_t>() : integer(); }
  Tag item_tag() { return version_ > 4 ? size() : integer(); }
  double real() { return is_binary_ ? in_.binary<double>() : in_.real(in_.word()); }
  std::size_t count(Tag claimed, std::string_view items) { return in_.count(claimed, 2, items); }

  /// Without its sign, which only tells the orientation.
  Tag unsigned_tag() { return std::abs(std::max(integer(), -std::numeric_limits<Tag>::max())); }

  /// Refuses that many more "nodes" or "elements" if the mesh would be too large.
  std::size_t admit(std::size_t more, std::string_view items) {
    check_mesh_size(file_, builder_.nodes.size() + (items == "nodes" ? more : 0),
                    builder_.elements.size() + (items == "elements" ? more : 0));
    return more;
  }

  void skip_reals(Tag how_many) {
    for (Tag i = 0; i < how_many; ++i) {
      real();
    }
  }

  /// Such a count is text even in a binary file.
  std::size_t count_line(std::string_view items) {
    const auto found = count(in_.integer(in_.word()), items);
    in_.line();
    return found;
  }

  void read_section(const std::string& name) {
    if (name == "MeshFormat") {
      read_format();
    } else if (name == "PhysicalNames") {
      read_names();
    } else if (name == "Entities" && version_ >= 4) {
      read_entities();
    } else if (name == "Nodes") {
      version_ < 4 ? read_nodes_2() : read_blocks("nodes", &GmshReader::read_node_block);
    } else if (name == "Elements") {
      version_ < 4 ? read_elements_2() : read_blocks("elements", &GmshReader::read_element_block);
    } else if (name == "PartitionedEntities" || name == "ParametricNodes") {
      in_.refuse(fmt::format("${} is not supported; save the mesh without them", name));
    } else {
      in_.skip_past("$End" + name);
      return;
    }
    if (const auto end = in_.word(); end != "$End" + name) {
      in_.refuse(
          fmt::format(R"("{}" stands where $End{} should; check the section's counts)", abridged(end), name));
    }
  }

  void read_format() {
    version_ = in_.real(in_.word());
    if (!(version_ >= 2 && version_ < 3) && version_ != 4 && version_ != 4.1) {
      in_.refuse(
          fmt::format("Gmsh's format {} is not supported; save the mesh in format 2.2 or 4.1", version_));
    }
    in_.word();
    const Tag data_size = in_.integer(in_.word());
    in_.line();
    has_long_sizes_ = data_size == 8;
    if (is_binary_) {
      const Tag one = integer();
      if (one == 1 << 24) {
        in_.swap_byte_order();
      } else if (one != 1 || (data_size != 8 && (data_size != 4 || version_ <= 4))) {
        in_.refuse("the binary header is damaged or unusual; save the mesh as text");
      }
    }
  }

  void read_names() {
    for (auto left = count_line("names"); left > 0; --left) {
      const Tag first = in_.integer(in_.word());
      std::string_view rest = trimmed(in_.line());
      Key key{any_dimension, first};  // as in format 2.0
      if (const auto gap = rest.find_first_of(" \t");
          !rest.starts_with('"') && gap != std::string_view::npos) {
        key = {first, in_.integer(rest.substr(0, gap))};
        rest = trimmed(rest.substr(gap));
      }
      if (rest.size() >= 2 && rest.starts_with('"') && rest.ends_with('"')) {
        rest = rest.substr(1, rest.size() - 2);
      }
      if (!rest.empty()) {
        names_[key] = as_text(file_, std::string(rest));
      }
    }
  }

  std::vector<Tag> tag_list() {
    std::vector<Tag> tags;
    for (auto left = count(size(), "tags"); left > 0; --left) {
      tags.push_back(unsigned_tag());
    }
    return tags;
  }

  void read_entities() {
    const std::array counts{size(), size(), size(), size()};
    for (Tag dimension = 0; dimension < 4; ++dimension) {
      for (auto left = count(counts.at(dimension), "entities"); left > 0; --left) {
        Entity& entity = entities_[{dimension, integer()}];
        skip_reals(dimension == 0 && version_ > 4 ? 3 : 6);
        entity.groups = tag_list();
        if (dimension > 0) {
          entity.boundary = tag_list();
        }
      }
    }
  }

  int read_node(Tag tag) {
    const int index = static_cast<int>(builder_.nodes.size());
    if (!node_indices_.emplace(tag, index).second) {
      in_.refuse(fmt::format("node {} is defined twice; renumber the mesh", tag));
    }
    builder_.nodes.push_back({real(), real(), real()});
    return index;
  }

  std::vector<int> element_nodes(const ElementKind& kind, Tag element) {
    std::vector<int> nodes(kind.nodes);
    for (int& node : nodes) {
      const Tag tag = item_tag();
      const auto found = node_indices_.find(tag);
      if (found == node_indices_.end()) {
        in_.refuse(
            fmt::format("element {} uses node {}, which is not defined; write the mesh again", element, tag));
      }
      node = found->second;
    }
    return nodes;
  }

  void read_nodes_2() {
    for (auto left = admit(count_line("nodes"), "nodes"); left > 0; --left) {
      read_node(integer());
    }
  }

  void read_elements_2() {
    std::map<std::vector<int>, int> seen;  // an element is written again for each further group that it is in
    std::size_t left_in_block = 0;
    ElementKind kind;
    std::size_t tags = 0;
    for (auto left = admit(count_line("elements"), "elements"); left > 0; --left, --left_in_block) {
      while (is_binary_ && left_in_block == 0) {
        kind = gmsh_kind(integer(), in_);
        left_in_block = count(integer(), "elements");
        tags = count(integer(), "tags");
        if (left_in_block > left) {
          in_.refuse("a block counts more elements than the section's header leaves; write the mesh again");
        }
      }
      const Tag element = integer();
      if (!is_binary_) {
        kind = gmsh_kind(integer(), in_);
        tags = count(integer(), "tags");
        left_in_block = 1;
      }
      const Tag group = tags > 0 ? unsigned_tag() : 0;
      for (std::size_t i = 1; i < tags; ++i) {
        integer();
      }
      auto nodes = element_nodes(kind, element);
      auto identity = nodes;
      std::ranges::sort(identity);
      identity.push_back(kind.dimension);
      const auto [place, is_new] = seen.try_emplace(std::move(identity));
      if (is_new) {
        place->second = builder_.add(kind, std::move(nodes), std::to_string(element));
      }
      if (group != 0) {
        groups_[{kind.dimension, group}].push_back(place->second);
      }
    }
  }

  using BlockReader = void (GmshReader::*)(const Key& entity, Tag type, std::size_t items);

  void read_blocks(std::string_view items, BlockReader read_block) {
    const auto blocks = count(size(), "blocks");
    const auto claimed = admit(count(size(), items), items);
    if (version_ > 4) {
      size();  // the lowest and the highest tag
      size();
    }
    std::size_t found = 0;
    for (std::size_t block = 0; block < blocks; ++block) {
      Key entity{integer(), integer()};
      if (version_ == 4) {
        std::swap(entity.first, entity.second);
      }
      const Tag type = integer();
      const auto in_block = count(size(), items);
      found += in_block;
      if (found > claimed) {
        break;
      }
      (this->*read_block)(entity, type, in_block);
    }
    if (found != claimed) {
      in_.refuse(fmt::format("the header counts {} {}, and there are {}{}; write the mesh again", claimed,
                             items, found, found > claimed ? " or more" : ""));
    }
  }

  void read_node_block(const Key& entity, Tag is_parametric, std::size_t items) {
    std::vector<Tag> tags;
    while (version_ > 4 && tags.size() < items) {
      tags.push_back(item_tag());
    }
    auto& nodes = entities_[entity].nodes;
    for (std::size_t i = 0; i < items; ++i) {
      nodes.push_back(read_node(version_ > 4 ? tags[i] : item_tag()));
      skip_reals(is_parametric != 0 ? entity.first : 0);
    }
  }

  void read_element_block(const Key& entity, Tag type, std::size_t items) {
    const ElementKind kind = gmsh_kind(type, in_);
    auto& elements = entities_[entity].elements;
    for (std::size_t i = 0; i < items; ++i) {
      const Tag element = item_tag();
      elements.push_back(builder_.add(kind, element_nodes(kind, element), std::to_string(element)));
    }
  }

  [[nodiscard]] std::string name_of(const Key& group) const {
    const auto found = names_.find(names_.contains(group) ? group : Key{any_dimension, group.second});
    return found == names_.end() ? std::to_string(group.second) : found->second;
  }

  void gather_nodes(const Key& key, std::vector<int>& nodes, SetBudget& budget) const {
    if (const auto found = entities_.find(key); found != entities_.end()) {
      budget.spend(found->second.nodes.size() + found->second.boundary.size());
      nodes.insert(nodes.end(), found->second.nodes.begin(), found->second.nodes.end());
      for (const Tag tag : found->second.boundary) {
        gather_nodes({key.first - 1, tag}, nodes, budget);
      }
    }
  }

  /// Only now, as the names may come last.
  void name_groups() {
    const int dimension = builder_.dimension();
    SetBudget budget(file_, builder_.nodes.size(), builder_.elements.size());
    for (const auto& [key, name] : names_) {
      groups_.try_emplace(key);
    }
    for (const auto& [key, entity] : entities_) {
      for (const Tag tag : entity.groups) {
        budget.spend(entity.elements.size());
        auto& elements = groups_[{key.first, tag}];
        elements.insert(elements.end(), entity.elements.begin(), entity.elements.end());
        // Where the facets were not saved, the geometry still tells which nodes lie on the surface.
        if (tag != 0 && key.first == dimension - 1 && entity.elements.empty()) {
          gather_nodes(key, builder_.surfaces[name_of({key.first, tag})].node_sets.emplace_back(), budget);
        }
      }
    }
    for (const auto& [key, elements] : groups_) {
      if (key.second != 0 && (key.first == dimension || key.first == dimension - 1)) {
        auto& set = key.first == dimension ? builder_.element_sets[name_of(key)]
                                           : builder_.surfaces[name_of(key)].elements;
        set.insert(set.end(), elements.begin(), elements.end());
      }
    }
  }

  std::filesystem::path file_;
  Scanner in_;
  bool is_binary_;
  bool has_long_sizes_ = true;
  double version_ = 0;
  MeshBuilder builder_;
  std::unordered_map<Tag, int> node_indices_;
  std::map<Key, std::string> names_;
  std::map<Key, Entity> entities_;
  std::map<Key, std::vector<int>> groups_;  ///< the elements of each physical group
};

/// The line after $MeshFormat reads "VERSION 1 SIZE" in a binary file.
bool is_binary(std::string_view bytes) {
  const auto start = bytes.find("$MeshFormat");
  if (start == std::string_view::npos) {
    return false;  // UTF-16
  }
  const auto header = words(replaced(bytes.substr(start, 40), {{"\r", " "}, {"\n", " "}}));
  return header.size() > 2 && header[2] == "1";
}

}  // namespace

ImportedMesh read_gmsh_mesh(const std::filesystem::path& file) {
  std::string bytes = read_bytes(file);
  const bool binary = is_binary(bytes);
  return GmshReader(file, std::move(bytes), binary).read();
}

}  // namespace tribodamage::mesh
