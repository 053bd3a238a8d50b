#include "mesh/import/fields/med_mesh.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <map>
#include <numeric>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <mpi.h>
#include <unistd.h>
// It uses the types of MPI without including them.
#include <med.h>

#include "materials/base/text.h"
#include "mesh/import/mesh_builder.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

// After the edges come the faces z-, y-, x+, y+, x-, z+, and the centre. Other cells have VTK's order,
// mirrored.
constexpr std::array med_hexahedron27{0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13,
                                      14, 15, 16, 17, 18, 19, 24, 22, 21, 23, 20, 25, 26};

/// The MED library prints its errors, and has no switch for that. While this lives they go nowhere.
class QuietErrors {
 public:
  QuietErrors() : kept_(dup(STDERR_FILENO)) {
    if (const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC); nowhere >= 0) {
      if (kept_ >= 0) {
        dup2(nowhere, STDERR_FILENO);
      }
      close(nowhere);
    }
  }
  ~QuietErrors() {
    if (kept_ >= 0) {
      dup2(kept_, STDERR_FILENO);
      close(kept_);
    }
  }
  QuietErrors(const QuietErrors&) = delete;
  QuietErrors& operator=(const QuietErrors&) = delete;

 private:
  int kept_;
};

/// Gives a file of the library's major version the library's minor one too, and says whether it did.
bool claim_own_minor_version(const std::string& file) {
  const hid_t id = H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
  const hid_t header = H5Gopen2(id, "INFOS_GENERALES", H5P_DEFAULT);
  const hid_t major = H5Aopen(header, "MAJ", H5P_DEFAULT);
  const hid_t minor = H5Aopen(header, "MIN", H5P_DEFAULT);
  const auto is_one_number = [](hid_t attribute) {
    const hid_t space = H5Aget_space(attribute);
    const bool is_one = H5Sget_simple_extent_npoints(space) == 1;
    H5Sclose(space);
    return is_one;
  };
  int given_major = 0;
  const int own_minor = MED_NUM_MINEUR;
  const bool is_claimed = is_one_number(major) && is_one_number(minor) &&
                          H5Aread(major, H5T_NATIVE_INT, &given_major) >= 0 &&
                          given_major == MED_NUM_MAJEUR && H5Awrite(minor, H5T_NATIVE_INT, &own_minor) >= 0;
  H5Aclose(minor);
  H5Aclose(major);
  H5Gclose(header);
  return H5Fclose(id) >= 0 && is_claimed;
}

/// The library refuses any file of a later minor version than its own, though MED 4.2 lays a mesh out as 4.1
/// does. This opens a private copy that claims the library's version, or returns -1.
med_idt open_later_minor_version(const std::filesystem::path& file) {
  const std::string bytes = read_bytes(file);
  std::error_code error;
  std::string copy = std::filesystem::temp_directory_path(error) / "tribodamage-med-XXXXXX";
  const int descriptor = mkstemp(copy.data());
  const bool is_copied = descriptor >= 0 && close(descriptor) == 0 &&
                         (std::ofstream(copy, std::ios::binary) << bytes << std::flush).good();
  const med_idt id =
      is_copied && claim_own_minor_version(copy) ? MEDfileOpen(copy.c_str(), MED_ACC_RDONLY) : -1;
  if (descriptor >= 0) {
    std::filesystem::remove(copy, error);  // it lasts while it is open
  }
  if (!is_copied) {
    throw WriteFailure(fmt::format("cannot make a copy of {} at {}; set TMPDIR to a folder with room for it",
                                   file.string(), copy));
  }
  return id;
}

class MedFile {
 public:
  explicit MedFile(const std::filesystem::path& file) : file_(file) {
    med_bool is_hdf = MED_FALSE;
    med_bool is_readable = MED_FALSE;
    if (MEDfileCompatibility(file.c_str(), &is_hdf, &is_readable) >= 0) {
      id_ = is_readable == MED_TRUE ? MEDfileOpen(file.c_str(), MED_ACC_RDONLY)
                                    : open_later_minor_version(file);
    }
    if (id_ < 0) {
      refuse_file(file,
                  fmt::format("it is cut short, or of a later MED than {0}.x; copy it again, or export it "
                              "as MED {0}.{1}",
                              MED_NUM_MAJEUR, MED_NUM_MINEUR));
    }
  }
  ~MedFile() { MEDfileClose(id_); }
  MedFile(const MedFile&) = delete;
  MedFile& operator=(const MedFile&) = delete;

  MeshFile read() {
    read_header();
    read_nodes();
    const std::size_t types = count_of(MED_CELL, MED_GEO_ALL, MED_CONNECTIVITY);
    for (int index = 1; std::cmp_less_equal(index, types); ++index) {
      Name type_name{};
      med_geometry_type type = MED_NONE;
      check(MEDmeshEntityInfo(id_, name_.data(), step_, iteration_, MED_CELL, index, type_name.data(), &type),
            "cells");
      read_cells(type, type_name.data());
    }
    read_groups();
    return finished_file(std::move(builder_), file_);
  }

 private:
  using Name = std::array<char, MED_NAME_SIZE + 1>;
  using Families = std::map<med_int, std::vector<int>>;  ///< the members of each

  void check(std::int64_t status, std::string_view part) const {
    if (status < 0) {
      refuse_file(file_, fmt::format("its {} cannot be read; write or copy it again", part));
    }
  }

  /// Compression aside, each item takes bytes of the file.
  [[nodiscard]] std::size_t counted(med_int claimed, std::string_view items) const {
    check(std::cmp_greater(claimed / 100, std::filesystem::file_size(file_)) ? -1 : claimed, items);
    return claimed;
  }

  [[nodiscard]] std::size_t count_of(med_entity_type entity, med_geometry_type type,
                                     med_data_type data) const {
    med_bool changes = MED_FALSE;
    med_bool moves = MED_FALSE;
    return counted(MEDmeshnEntity(id_, name_.data(), step_, iteration_, entity, type, data,
                                  entity == MED_NODE ? MED_NO_CMODE : MED_NODAL, &changes, &moves),
                   entity == MED_NODE ? "nodes" : "cells");
  }

  void read_header() {
    if (const std::size_t meshes = counted(MEDnMesh(id_), "meshes"); meshes != 1) {
      refuse_file(file_, fmt::format("it holds {} meshes; export one, or a compound of them", meshes));
    }
    axes_ = MEDmeshnAxis(id_, 1);
    check(axes_ >= 1 && axes_ <= 3 ? 0 : -1, "header");
    med_int dimension = 0;
    med_int steps = 0;
    med_mesh_type type{};
    med_sorting_type sorting{};
    med_axis_type axis_type{};
    std::array<std::array<char, MED_COMMENT_SIZE + 1>, 4> texts{};  // its description, and names and units
    check(MEDmeshInfo(id_, 1, name_.data(), &axes_, &dimension, &type, texts[0].data(), texts[1].data(),
                      &sorting, &steps, &axis_type, texts[2].data(), texts[3].data()),
          "header");
    if (type != MED_UNSTRUCTURED_MESH || axis_type == MED_CYLINDRICAL || axis_type == MED_SPHERICAL) {
      refuse_file(file_,
                  "structured grids and polar coordinates are not supported; export an unstructured mesh in "
                  "x, y and z");
    }
    med_float time = 0;
    check(MEDmeshComputationStepInfo(id_, name_.data(), 1, &step_, &iteration_, &time), "header");
    if (steps > 1) {
      builder_.remarks.push_back(
          fmt::format("The mesh changes over {} steps, and the first is read.", steps));
    }
  }

  /// Of the `count` nodes or cells of a type, the first of which has the index `first`.
  void read_families(med_entity_type entity, med_geometry_type type, std::size_t first, std::size_t count,
                     Families& families) const {
    const std::size_t given = count_of(entity, type, MED_FAMILY_NUMBER);
    if (given == 0) {
      return;
    }
    std::vector<med_int> numbers(count);
    check(given != count ? -1
                         : MEDmeshEntityFamilyNumberRd(id_, name_.data(), step_, iteration_, entity, type,
                                                       numbers.data()),
          "groups");
    for (std::size_t i = 0; i < count; ++i) {
      families[numbers[i]].push_back(static_cast<int>(first + i));
    }
  }

  void read_nodes() {
    const std::size_t count = count_of(MED_NODE, MED_NONE, MED_COORDINATE);
    check_mesh_size(file_, count, 0);
    std::vector<med_float> coordinates(count * axes_);
    check(
        MEDmeshNodeCoordinateRd(id_, name_.data(), step_, iteration_, MED_FULL_INTERLACE, coordinates.data()),
        "nodes");
    builder_.nodes.resize(count);
    for (std::size_t i = 0; i < coordinates.size(); ++i) {
      builder_.nodes[i / axes_].at(i % axes_) = coordinates[i];
    }
    read_families(MED_NODE, MED_NONE, 0, count, node_families_);
  }

  void read_cells(med_geometry_type type, std::string_view type_name) {
    static const std::map<med_geometry_type, ElementKind> kinds{
        {MED_POINT1, {.dimension = 0, .nodes = 1}},
        {MED_SEG2, {.dimension = 1, .nodes = 2}},
        {MED_SEG3, {.dimension = 1, .nodes = 3}},
        {MED_TRIA3, ElementKind::of(CellType::triangle3)},
        {MED_TRIA6, ElementKind::of(CellType::triangle6)},
        {MED_QUAD4, ElementKind::of(CellType::quadrilateral4)},
        {MED_QUAD8, ElementKind::of(CellType::quadrilateral8)},
        {MED_QUAD9, ElementKind::of(CellType::quadrilateral9)},
        {MED_TETRA4, ElementKind::of(CellType::tetrahedron4)},
        {MED_TETRA10, ElementKind::of(CellType::tetrahedron10)},
        {MED_HEXA8, ElementKind::of(CellType::hexahedron8)},
        {MED_HEXA20, ElementKind::of(CellType::hexahedron20)},
        {MED_HEXA27, ElementKind::of(CellType::hexahedron27, med_hexahedron27)},
        {MED_PENTA6, ElementKind::of(CellType::wedge6)},
        {MED_PENTA15, ElementKind::of(CellType::wedge15)},
        {MED_PENTA18, ElementKind::of(CellType::wedge18)}};
    if (!kinds.contains(type)) {
      const bool is_pyramid = type == MED_PYRA5 || type == MED_PYRA13;
      refuse_file(file_, fmt::format("element type {}: {}", type_name,
                                     unsupported_cells(is_pyramid ? "pyramids" : "such elements")));
    }
    const ElementKind& kind = kinds.at(type);
    const std::size_t first = builder_.elements.size();
    const std::size_t count = count_of(MED_CELL, type, MED_CONNECTIVITY);
    check_mesh_size(file_, builder_.nodes.size(), first + count);
    std::vector<med_int> numbers(count * kind.nodes);
    check(MEDmeshElementConnectivityRd(id_, name_.data(), step_, iteration_, MED_CELL, type, MED_NODAL,
                                       MED_FULL_INTERLACE, numbers.data()),
          "cells");
    std::vector<med_int> labels(count);
    std::iota(labels.begin(), labels.end(), first + 1);
    if (count_of(MED_CELL, type, MED_NUMBER) == count) {
      check(MEDmeshEntityNumberRd(id_, name_.data(), step_, iteration_, MED_CELL, type, labels.data()),
            "cells");
    }
    for (std::size_t cell = 0; cell < count; ++cell) {
      std::vector<int> nodes;
      for (const med_int number : std::span(numbers).subspan(cell * kind.nodes, kind.nodes)) {
        check(number >= 1 && std::cmp_less_equal(number, builder_.nodes.size()) ? 0 : -1, "cells");
        nodes.push_back(number - 1);
      }
      builder_.add(kind, std::move(nodes), std::to_string(labels[cell]));
    }
    read_families(MED_CELL, type, first, count, cell_families_);
  }

  /// Each node and cell is in one family, and a family in any number of groups.
  void read_groups() {
    SetBudget budget(file_, builder_.nodes.size(), builder_.elements.size());
    const std::size_t families = counted(MEDnFamily(id_, name_.data()), "groups");
    for (int index = 1; std::cmp_less_equal(index, families); ++index) {
      const std::size_t groups = counted(MEDnFamilyGroup(id_, name_.data(), index), "groups");
      naming(file_, [&] { limits::sets.enforce(groups); });
      std::string names((groups * MED_LNAME_SIZE) + 1, '\0');
      Name family_name{};
      med_int family = 0;
      check(MEDfamilyInfo(id_, name_.data(), index, family_name.data(), &family, names.data()), "groups");
      for (std::size_t group = 0; group < groups; ++group) {
        const auto padded = std::string_view(names).substr(group * MED_LNAME_SIZE, MED_LNAME_SIZE);
        const std::string name(trimmed(padded.substr(0, padded.find('\0'))));
        for (const auto& [members, sets] : {std::pair(&node_families_[family], &builder_.node_sets),
                                            {&cell_families_[family], &builder_.element_sets}}) {
          budget.spend(members->size());
          if (!members->empty()) {
            std::ranges::copy(*members, std::back_inserter((*sets)[name]));
          }
        }
      }
    }
  }

  QuietErrors quiet_;
  std::filesystem::path file_;
  med_idt id_ = -1;
  Name name_{};  ///< of the mesh
  med_int axes_ = 0;
  med_int step_ = MED_NO_DT;
  med_int iteration_ = MED_NO_IT;
  MeshBuilder builder_;
  Families node_families_;
  Families cell_families_;
};

}  // namespace

MeshFile read_med_mesh(const std::filesystem::path& file) {
  return MedFile(file).read();
}

}  // namespace tribodamage::mesh
