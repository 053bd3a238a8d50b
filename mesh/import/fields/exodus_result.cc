#include "mesh/import/fields/exodus_result.h"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include <fmt/core.h>
#include <vtk_exodusII.h>

#include "materials/base/text.h"
#include "mesh/import/cell_shape.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/netcdf_length.h"
#include "mesh/import/scanner.h"

// Through VTK's Exodus library. Its vtkExodusIIReader joins variables into tensors by the ends of their
// names, and the names are what settles the order of components.
namespace tribodamage::mesh {
namespace {

constexpr int max_name_length = 255;
using Name = std::array<char, max_name_length + 1>;

// After the edges come the centre, and the faces z-, z+, x-, x+, y-, y+.
constexpr std::array hexahedron27_order{0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 16, 17,
                                        18, 19, 12, 13, 14, 15, 23, 24, 25, 26, 21, 22, 20};
constexpr std::array wedge18_order{0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11, 15, 16, 17};

/// The 4 of "out.e.4.0", or 1.
int ranks_by_name(const std::filesystem::path& file) {
  const std::string name = lower_case(file.filename().string());
  const auto parts = split(name, '.');
  if (parts.size() < 4) {
    return 1;
  }
  const std::string_view extension = parts[parts.size() - 3];
  const auto ranks = to_integer(parts[parts.size() - 2]);
  const auto rank = to_integer(parts.back());
  const bool is_piece = !extension.empty() && is_letter(extension.front()) && ranks && rank && *rank < *ranks;
  return is_piece && std::in_range<int>(*ranks) ? static_cast<int>(*ranks) : 1;
}

/// Our number for each side of a solid, in Exodus's order.
std::vector<int> exodus_sides(const CellShape& shape) {
  if (shape.corners == 4) {
    return {1, 2, 3, 0};
  }
  return shape.corners == 6 ? std::vector{2, 3, 4, 0, 1} : std::vector{2, 3, 4, 5, 0, 1};
}

class ExodusFile {
 public:
  explicit ExodusFile(const std::filesystem::path& file) : file_(file) {
    check_netcdf_length(file);
    int memory_word = sizeof(double);
    int file_word = 0;
    float version = 0;
    ex_opts(EX_DEFAULT);  // quiet
    // An absolute path, since netCDF takes one that starts like a URL for a URL.
    id_ = ex_open(std::filesystem::absolute(file).lexically_normal().c_str(), EX_READ | EX_ALL_INT64_API,
                  &memory_word, &file_word, &version);
    if (id_ < 0) {
      refuse_file(file,
                  "it is netCDF or HDF5, but not a whole Exodus II or MED file; copy it again, or export it "
                  "as Exodus or .vtu");
    }
  }
  ~ExodusFile() { ex_close(id_); }
  ExodusFile(const ExodusFile&) = delete;
  ExodusFile& operator=(const ExodusFile&) = delete;

  ImportedMesh read(const FrameVisitor& visit) {
    check(ex_set_max_name_length(id_, max_name_length), "header");
    refuse_piece();
    MeshBuilder builder;
    read_nodes(builder);
    read_blocks(builder);
    read_sets(builder);
    const ResultMesh result(std::move(builder), file_);
    if (!visit) {
      return result.mesh();
    }
    const auto on_nodes = variable_names(EX_NODAL);
    const auto on_cells = variable_names(EX_ELEM_BLOCK);
    std::vector<int> is_defined(blocks_.size() * on_cells.size());
    if (!on_cells.empty()) {
      check(ex_get_truth_table(id_, EX_ELEM_BLOCK, static_cast<int>(blocks_.size()),
                               static_cast<int>(on_cells.size()), is_defined.data()),
            "table of variables");
    }
    const auto steps = counted(ex_inquire_int(id_, EX_INQ_TIME), "times");
    if (steps > limits::frames.most) {
      refuse_file(file_, limits::frames.rule());
    }
    check_field_size(file_, static_cast<double>((on_nodes.size() * nodes_) + (on_cells.size() * elements_)));
    for (int step = 1; std::cmp_less_equal(step, steps); ++step) {
      ResultFrame frame;
      check(ex_get_time(id_, step, &frame.time), "times");
      for (int variable = 0; std::cmp_less(variable, on_nodes.size()); ++variable) {
        FieldArray array{.name = on_nodes[variable], .values = std::vector<double>(nodes_)};
        read_values(step, EX_NODAL, variable, 1, array.values);
        frame.arrays.push_back(result.restricted(std::move(array)));
      }
      for (int variable = 0; std::cmp_less(variable, on_cells.size()); ++variable) {
        FieldArray array{.name = on_cells[variable], .is_on_cells = true};
        for (std::size_t block = 0; block < blocks_.size(); ++block) {
          const auto [id, cells] = blocks_[block];
          array.values.resize(array.values.size() + cells, std::numeric_limits<double>::quiet_NaN());
          if (cells > 0 && is_defined[(block * on_cells.size()) + variable] != 0) {
            read_values(step, EX_ELEM_BLOCK, variable, id, std::span(array.values).last(cells));
          }
        }
        frame.arrays.push_back(result.restricted(std::move(array)));
      }
      visit(result.mesh(), frame);
    }
    return result.mesh();
  }

 private:
  void check(int status, std::string_view part) const {
    if (status < 0) {
      refuse_file(file_, fmt::format("its {} cannot be read; write or copy it again", part));
    }
  }

  /// A parallel job writes a file for each rank, NAME.RANKS.RANK. Most say so within, too.
  void refuse_piece() const {
    int ranks = 1;
    int ranks_in_file = 1;
    std::array<char, 2> contents{};
    if (ex_get_init_info(id_, &ranks, &ranks_in_file, contents.data()) < 0 || ranks_in_file >= ranks) {
      ranks = ranks_by_name(file_);
    }
    if (ranks > 1) {
      refuse_file(file_,
                  fmt::format("it is one of the {} pieces of a parallel result; join them with SEACAS's "
                              "epu -auto FILE, and give the joined file",
                              ranks));
    }
  }

  /// Compression aside, each item takes bytes of the file.
  [[nodiscard]] std::size_t counted(std::int64_t claimed, std::string_view items) const {
    if (claimed < 0 || std::cmp_greater(claimed / 100, std::filesystem::file_size(file_))) {
      refuse_file(file_,
                  fmt::format("it is too short to hold {} {}; write or copy it again", claimed, items));
    }
    return claimed;
  }

  void read_values(int step, ex_entity_type place, int variable, std::int64_t id,
                   std::span<double> values) const {
    check(ex_get_var(id_, step, place, variable + 1, id, std::ssize(values), values.data()), "values");
    constexpr double unwritten = 9.9e36;  // netCDF's fill value is just above
    std::ranges::replace_if(
        values, [](double value) { return value > unwritten; }, std::numeric_limits<double>::quiet_NaN());
  }

  void read_nodes(MeshBuilder& builder) {
    nodes_ = counted(ex_inquire_int(id_, EX_INQ_NODES), "nodes");
    check_mesh_size(file_, nodes_, 0);
    std::vector<double> x(nodes_);
    std::vector<double> y(nodes_);
    std::vector<double> z(nodes_);
    check(ex_get_coord(id_, x.data(), y.data(), z.data()), "coordinates");
    for (std::size_t node = 0; node < nodes_; ++node) {
      builder.nodes.push_back({x[node], y[node], z[node]});
    }
  }

  [[nodiscard]] ElementKind kind_of(std::string_view type, std::int64_t nodes) const {
    static const std::multimap<std::string, ElementKind> kinds{
        {"tri", ElementKind::of(CellType::triangle3)},
        {"tri", ElementKind::of(CellType::triangle6)},
        {"qua", ElementKind::of(CellType::quadrilateral4)},
        {"qua", ElementKind::of(CellType::quadrilateral8)},
        {"qua", ElementKind::of(CellType::quadrilateral9)},
        {"tet", ElementKind::of(CellType::tetrahedron4)},
        {"tet", ElementKind::of(CellType::tetrahedron10)},
        {"hex", ElementKind::of(CellType::hexahedron8)},
        {"hex", ElementKind::of(CellType::hexahedron20, upright_first_hexahedron)},
        {"hex", ElementKind::of(CellType::hexahedron27, hexahedron27_order)},
        {"wed", ElementKind::of(CellType::wedge6)},
        {"wed", ElementKind::of(CellType::wedge15, upright_first_wedge)},
        {"wed", ElementKind::of(CellType::wedge18, wedge18_order)}};
    const std::string name = lower_case(type);
    const std::string family = name.substr(0, 3);
    const bool is_shell = name.find("shell") != std::string::npos;
    for (auto [entry, end] = kinds.equal_range(is_shell && family != "tri" ? "qua" : family); entry != end;
         ++entry) {
      if (ElementKind kind = entry->second; kind.nodes == nodes) {
        kind.is_shell = is_shell;
        return kind;
      }
    }
    if (std::ranges::count(words("bar bea tru edg rod sph cir"), family) == 0) {
      refuse_file(file_, fmt::format("element type {} of {} nodes: {}", type, nodes,
                                     unsupported_cells("such elements")));
    }
    return {};
  }

  [[nodiscard]] std::string set_name(ex_entity_type type, std::int64_t id) const {
    Name name{};
    check(ex_get_name(id_, type, id, name.data()), "names");
    return name[0] == '\0' ? std::to_string(id) : name.data();
  }

  struct Set {
    std::string name;
    std::vector<int> members;         ///< nodes or elements, from 0
    std::vector<std::int64_t> sides;  ///< of the elements, from 1
  };

  [[nodiscard]] std::vector<Set> sets_of(ex_entity_type type, SetBudget& budget) const {
    const bool has_sides = type == EX_SIDE_SET;
    const auto count = counted(ex_inquire_int(id_, has_sides ? EX_INQ_SIDE_SETS : EX_INQ_NODE_SETS), "sets");
    naming(file_, [&] { limits::sets.enforce(count); });
    std::vector<std::int64_t> ids(count);
    check(ids.empty() ? 0 : ex_get_ids(id_, type, ids.data()), "sets");
    std::vector<Set> sets;
    for (const std::int64_t id : ids) {
      std::int64_t size = 0;
      std::int64_t factors = 0;
      check(ex_get_set_param(id_, type, id, &size, &factors), "sets");
      budget.spend(counted(size, "members of a set"));
      Set& set = sets.emplace_back(Set{.name = set_name(type, id), .sides = std::vector<std::int64_t>(size)});
      std::vector<std::int64_t> numbers(size);
      check(size == 0 ? 0 : ex_get_set(id_, type, id, numbers.data(), has_sides ? set.sides.data() : nullptr),
            "sets");
      for (const std::int64_t number : numbers) {
        check(number >= 1 && std::cmp_less_equal(number, has_sides ? elements_ : nodes_) ? 0 : -1, "sets");
        set.members.push_back(static_cast<int>(number - 1));
      }
    }
    return sets;
  }

  /// A shell's first two sides are its broad ones. Some writers count any triangle in space as a shell, and
  /// others do not, which shows in the sides that they use.
  [[nodiscard]] bool are_triangles_shells(const std::vector<Set>& sets, const MeshBuilder& builder) const {
    std::int64_t least = 3;
    std::int64_t most = 3;
    for (const Set& set : sets) {
      for (std::size_t i = 0; i < set.members.size(); ++i) {
        const MeshBuilder::Element& element = builder.elements[set.members[i]];
        if (element.dimension == 2 && shape_of(element.cell.type).corners == 3) {
          least = std::min(least, set.sides[i]);
          most = std::max(most, set.sides[i]);
        }
      }
    }
    return ex_inquire_int(id_, EX_INQ_DIM) == 3 && (most > 3 || least == 3 || builder.dimension() == 3);
  }

  void read_sets(MeshBuilder& builder) const {
    SetBudget budget(file_, nodes_, elements_);
    for (Set& set : sets_of(EX_NODE_SET, budget)) {
      builder.node_sets[set.name] = std::move(set.members);
    }
    const std::vector<Set> sets = sets_of(EX_SIDE_SET, budget);
    const bool has_shell_triangles = are_triangles_shells(sets, builder);
    for (const Set& set : sets) {
      MeshBuilder::Surface& surface = builder.surfaces[set.name];
      for (std::size_t i = 0; i < set.members.size(); ++i) {
        const MeshBuilder::Element& element = builder.elements[set.members[i]];
        if (element.dimension < 2) {
          continue;
        }
        const CellShape& shape = shape_of(element.cell.type);
        const int broad_sides = element.is_shell || (shape.corners == 3 && has_shell_triangles) ? 2 : 0;
        check(set.sides[i] >= 1 && set.sides[i] <= std::ssize(shape.facets) + broad_sides ? 0 : -1,
              "side sets");
        if (const int side = static_cast<int>(set.sides[i]) - 1 - broad_sides; side < 0) {
          surface.faces.push_back(set.members[i]);
        } else {
          surface.sides.push_back({set.members[i], shape.dimension == 3 ? exodus_sides(shape)[side] : side});
        }
      }
    }
  }

  void read_blocks(MeshBuilder& builder) {
    std::vector<std::int64_t> ids(counted(ex_inquire_int(id_, EX_INQ_ELEM_BLK), "blocks"));
    check(ex_get_ids(id_, EX_ELEM_BLOCK, ids.data()), "blocks");
    for (const std::int64_t id : ids) {
      ex_block block{.id = id, .type = EX_ELEM_BLOCK};
      check(ex_get_block_param(id_, &block), "blocks");
      const auto cells = blocks_.emplace_back(id, counted(block.num_entry, "elements")).second;
      if (cells == 0) {
        continue;
      }
      elements_ += cells;
      check_mesh_size(file_, nodes_, elements_);
      const ElementKind kind = kind_of(block.topology, block.num_nodes_per_entry);
      std::vector<std::int64_t> numbers(cells * kind.nodes);
      if (!numbers.empty()) {
        check(ex_get_conn(id_, EX_ELEM_BLOCK, id, numbers.data(), nullptr, nullptr), "elements");
      }
      auto& region = builder.element_sets[set_name(EX_ELEM_BLOCK, id)];
      for (std::size_t cell = 0; cell < cells; ++cell) {
        std::vector<int> nodes;
        for (const auto number : std::span(numbers).subspan(cell * kind.nodes, kind.nodes)) {
          check(number >= 1 && std::cmp_less_equal(number, nodes_) ? 0 : -1, "elements");
          nodes.push_back(static_cast<int>(number - 1));
        }
        region.push_back(builder.add(kind, std::move(nodes), std::to_string(builder.elements.size() + 1)));
      }
    }
  }

  [[nodiscard]] std::vector<std::string> variable_names(ex_entity_type place) const {
    int count = 0;
    check(ex_get_variable_param(id_, place, &count), "variables");
    std::vector<std::string> names;
    for (int variable = 1; variable <= count; ++variable) {
      Name name{};
      check(ex_get_variable_name(id_, place, variable, name.data()), "variables");
      names.emplace_back(name.data());
    }
    return names;
  }

  std::filesystem::path file_;
  int id_ = -1;
  std::size_t nodes_ = 0;
  std::size_t elements_ = 0;
  std::vector<std::pair<std::int64_t, std::size_t>> blocks_;  ///< the id of each, and its count of elements
};

}  // namespace

ImportedMesh read_exodus(const std::filesystem::path& file, const FrameVisitor& visit) {
  return ExodusFile(file).read(visit);
}

}  // namespace tribodamage::mesh
