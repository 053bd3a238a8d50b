#include "mesh/import/unv_mesh.h"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/mesh_builder.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

// A universal file goes round each layer of a cell, taking corners and mid-edge nodes as they come.
constexpr std::array unv_line{0, 2, 1};
constexpr std::array unv_triangle{0, 2, 4, 1, 3, 5};
constexpr std::array unv_quadrilateral{0, 2, 4, 6, 1, 3, 5, 7};
constexpr std::array unv_tetrahedron{0, 2, 4, 9, 1, 3, 5, 6, 7, 8};
constexpr std::array unv_wedge{0, 2, 4, 9, 11, 13, 1, 3, 5, 10, 12, 14, 6, 7, 8};
constexpr std::array unv_hexahedron{0, 2, 4, 6, 12, 14, 16, 18, 1, 3, 5, 7, 13, 15, 17, 19, 8, 9, 10, 11};

constexpr int last_beam_type = 32;

class UnvReader {
 public:
  explicit UnvReader(const std::filesystem::path& file) : file_(file), in_(file, read_bytes(file), false) {}

  MeshFile read() {
    while (!in_.at_end()) {
      if (in_.word() != "-1") {
        in_.refuse("a data set should start here, with -1; write the file again");
      }
      read_data_set(in_.word());
    }
    return finished_file(std::move(builder_), file_);
  }

 private:
  using Indices = std::unordered_map<std::int64_t, int>;

  std::int64_t next_integer() { return in_.integer(in_.word()); }

  void skip_words(int count) {
    for (; count > 0; --count) {
      in_.word();
    }
  }

  /// Each record starts with a label, and the label -1 ends the data set.
  template <typename Read>
  void read_records(const Read& read_one) {
    for (auto label = next_integer(); label != -1; label = next_integer()) {
      read_one(label);
    }
  }

  void read_data_set(std::string_view number) {
    const auto is_among = [&](std::string_view list) { return std::ranges::count(words(list), number) > 0; };
    if (is_among("2411 781")) {
      read_records([&](std::int64_t label) { read_node(label); });
    } else if (number == "2412") {
      read_records([&](std::int64_t label) { read_element(label); });
    } else if (is_among("2435 2452 2467 2477")) {
      read_records([&](std::int64_t label) { read_group(label, 2); });
    } else if (is_among("2429 2430 2432")) {
      read_records([&](std::int64_t label) { read_group(label, 0); });
    } else if (is_among("15 71 780")) {
      in_.refuse(
          fmt::format("the old data set {} is not supported; export the mesh with 2411 and 2412", number));
    } else {
      // The mark ends in the sixth column, and a number of the data lies further right.
      for (auto line = in_.line(); trimmed(line) != "-1" || line.size() > 6;) {
        line = in_.line();
      }
    }
  }

  void define(Indices& indices, std::string_view noun, std::int64_t label) {
    if (!indices.emplace(label, static_cast<int>(indices.size())).second) {
      in_.refuse(fmt::format("{} {} is defined twice; renumber the mesh", noun, label));
    }
    if (constexpr std::size_t stride = 1 << 16; indices.size() % stride == 0) {
      check_mesh_size(file_, nodes_.size(), elements_.size());
    }
  }

  int index_of(const Indices& indices, std::string_view noun, std::int64_t label) const {
    const auto found = indices.find(label);
    if (found == indices.end()) {
      in_.refuse(fmt::format("{} {} is not defined above; export the whole mesh", noun, label));
    }
    return found->second;
  }

  /// Its coordinates are in the part's system, whichever it names for export.
  void read_node(std::int64_t label) {
    define(nodes_, "node", label);
    skip_words(3);
    for (double& coordinate : builder_.nodes.emplace_back()) {
      coordinate = in_.real(in_.word());
    }
  }

  [[nodiscard]] ElementKind kind_of(std::int64_t type, int nodes) const {
    static const std::map<std::int64_t, ElementKind> solids{
        {111, ElementKind::of(CellType::tetrahedron4)},
        {118, ElementKind::of(CellType::tetrahedron10, unv_tetrahedron)},
        {112, ElementKind::of(CellType::wedge6)},
        {113, ElementKind::of(CellType::wedge15, unv_wedge)},
        {115, ElementKind::of(CellType::hexahedron8)},
        {116, ElementKind::of(CellType::hexahedron20, unv_hexahedron)}};
    static const std::map<int, ElementKind> plane{
        {3, ElementKind::of(CellType::triangle3)},
        {6, ElementKind::of(CellType::triangle6, unv_triangle)},
        {4, ElementKind::of(CellType::quadrilateral4)},
        {8, ElementKind::of(CellType::quadrilateral8, unv_quadrilateral)}};
    if (const auto solid = solids.find(type); solid != solids.end() && solid->second.nodes == nodes) {
      return solid->second;
    }
    // The tens tell the family: 4 plane stress, 5 plane strain, 6 plate, 7 membrane, 8 axisymmetric, 9 shell.
    // Meshers write 4 and 9 for any facet.
    if (const auto family = type / 10; family >= 4 && family <= 9 && plane.contains(nodes)) {
      ElementKind kind = plane.at(nodes);
      kind.is_shell = family == 6 || family == 7 || family == 9;
      if (family == 5 || family == 8) {
        kind.model = family == 5 ? PlaneModel::plane_strain : PlaneModel::axisymmetric;
        kind.name = std::to_string(type);
      }
      return kind;
    }
    if (type <= last_beam_type && (nodes == 2 || nodes == 3)) {
      return {.dimension = 1, .nodes = nodes, .order = std::span(unv_line).first(nodes == 3 ? 3 : 0)};
    }
    if (type >= 121 && type <= 161) {  // rigid links, springs, dampers, gaps and masses
      return {};
    }
    in_.refuse(
        fmt::format("element type {} of {} nodes: {}", type, nodes, unsupported_cells("such elements")));
  }

  void read_element(std::int64_t label) {
    define(elements_, "element", label);
    const auto type = next_integer();
    skip_words(3);
    std::vector<int> nodes(in_.count(next_integer(), 2, "nodes"));
    const ElementKind kind = kind_of(type, static_cast<int>(nodes.size()));
    skip_words(type <= last_beam_type ? 3 : 0);  // its orientation and its sections
    for (int& node : nodes) {
      node = index_of(nodes_, "node", next_integer());
    }
    builder_.add(kind, std::move(nodes), std::to_string(label));
  }

  /// Each member has a type, a label and `spare_words` more.
  void read_group(std::int64_t label, int spare_words) {
    constexpr int node_type = 7;
    constexpr int element_type = 8;
    skip_words(6);  // its active sets of loads and restraints
    auto count = in_.count(next_integer(), 4, "members");
    in_.line();
    const std::string_view given = trimmed(in_.line());
    const std::string name = given.empty() ? std::to_string(label) : std::string(given);
    for (; count > 0; --count) {
      const auto type = next_integer();
      const auto member = next_integer();
      if (type == node_type) {
        builder_.node_sets[name].push_back(index_of(nodes_, "node", member));
      } else if (type == element_type) {
        builder_.element_sets[name].push_back(index_of(elements_, "element", member));
      }
      skip_words(spare_words);
    }
  }

  std::filesystem::path file_;
  Scanner in_;
  MeshBuilder builder_;
  Indices nodes_;
  Indices elements_;
};

}  // namespace

MeshFile read_unv_mesh(const std::filesystem::path& file) {
  return UnvReader(file).read();
}

}  // namespace tribodamage::mesh
