#include "mesh/import/fields/exodus_result.h"

#include <algorithm>
#include <limits>
#include <utility>

#include <fmt/core.h>
#include <vtk_exodusII.h>

#include "materials/base/text.h"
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
      refuse_file(file, "it is netCDF or HDF5, but not a whole Exodus II file; export it as Exodus or .vtu");
    }
  }
  ~ExodusFile() { ex_close(id_); }
  ExodusFile(const ExodusFile&) = delete;
  ExodusFile& operator=(const ExodusFile&) = delete;

  ImportedMesh read(const FrameVisitor& visit) {
    check(ex_set_max_name_length(id_, max_name_length), "header");
    MeshBuilder builder;
    read_nodes(builder);
    read_blocks(builder);
    const ResultMesh result(std::move(builder), file_);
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
      Name name{};
      check(ex_get_name(id_, EX_ELEM_BLOCK, id, name.data()), "names");
      auto& region = builder.element_sets[name[0] == '\0' ? std::to_string(id) : name.data()];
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
