#include "tests/fuzz/targets.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <zip.h>

#include "cases/input/case/case.h"
#include "cases/input/reliability/reliability_model.h"
#include "cases/input/tables/data_file.h"
#include "cases/input/tables/height_file.h"
#include "cases/input/tables/table.h"
#include "cases/input/tables/workbook.h"
#include "cases/input/toml/text_file.h"
#include "cases/input/units/formula.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/import/abaqus_mesh.h"
#include "mesh/import/cell_shape.h"
#include "mesh/import/file_format.h"
#include "mesh/import/frd_result.h"
#include "mesh/import/gmsh_mesh.h"
#include "mesh/import/nastran_mesh.h"
#include "mesh/import/netcdf_length.h"
#include "mesh/import/unv_mesh.h"
#include "mesh/surface/gaps.h"
#include "mesh/surface/roughness.h"

namespace tribodamage::fuzz {
namespace {

namespace fs = std::filesystem;

void require(bool holds, const std::string& what) {
  if (!holds) {
    throw std::logic_error("the reader accepted it, but " + what);
  }
}

template <typename Read>
bool is_accepted(const Read& read) {
  try {
    read();
    return true;
  } catch (const BadInput&) {
    return false;
  }
}

bool are_finite(std::span<const double> values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

/// A new file each time: file systems flush one that is overwritten, which is far slower.
void save(const fs::path& file, std::string_view bytes) {
  fs::remove(file);
  std::ofstream(file, std::ios::binary) << bytes;
}

/// A case or a reliability model. A comment that starts "#set " gives a value of --set.
bool read_case(const fs::path& file, std::string_view bytes) {
  std::vector<std::string> settings;
  for (const auto line : split(bytes, '\n')) {
    if (line.starts_with("#set ")) {
      settings.emplace_back(line.substr(5));
    }
  }
  if (bytes.starts_with("# model")) {
    return is_accepted([&] { cases::read_reliability_model(file, settings); });
  }
  std::string resolved;
  if (!is_accepted([&] { resolved = cases::read_case(file, settings).resolved; })) {
    return false;
  }
  const fs::path copy = file.parent_path() / "case.resolved.toml";
  save(copy, resolved);
  cases::read_case(copy);  // it must run as it is
  return true;
}

/// A number with its unit, or a formula.
bool read_value(const fs::path& /*file*/, std::string_view bytes) {
  bool accepted = is_accepted([&] {
    cases::compile_formula(bytes, "t cycle cycle_time x y z T p v wear_depth").evaluate({.time = 2});
  });
  for (const std::string_view unit : {"Pa", "K", "J/mol"}) {
    accepted = is_accepted([&] { cases::in_si(bytes, unit, unit == "J/mol"); }) || accepted;
  }
  return accepted;
}

/// A table of a case, or data to fit. A first line that starts "#columns " gives --columns.
bool read_table(const fs::path& file, std::string_view bytes) {
  const bool is_table = is_accepted([&] {
    const auto table =
        cases::read_table(cases::read_table_file(file), {.unit = "N", .variables = "t cycle x T"});
    require(are_finite(table.knots) && are_finite(table.values), "a number is not finite");
    require(std::ranges::is_sorted(table.knots), "the rows are out of order");
    table.function().evaluate({.time = 2});
  });
  static constexpr auto known =
      std::to_array<cases::ColumnName>({{.name = "life", .aliases = "t time", .marks_run_outs = true},
                                        {.name = "runout", .is_flag = true},
                                        {.name = "failed", .is_flag = true},
                                        {.name = "value", .aliases = "*"}});
  const std::string_view columns = bytes.starts_with("#columns ") ? take_line(bytes).substr(9) : "";
  const bool is_data = is_accepted([&] {
    const cases::DataFile data(file, known, columns);
    const auto lives = data.values("life", data.si_unit("life", {"s", ""}), cases::positive);
    require(lives.size() == data.size() && data.run_outs().size() == data.size(), "a column is short");
  });
  return is_table || is_data;
}

bool read_heights(const fs::path& file, std::string_view /*bytes*/) {
  const auto read_with = [&](const cases::HeightOptions& options) {
    return is_accepted([&] {
      const mesh::HeightMap map = mesh::filled(mesh::levelled(cases::read_heights(file, options).map));
      require(are_finite(map.heights) && map.spacing_x > 0, "a height or the spacing is wrong");
      require(map.columns > 1 && map.heights.size() % map.columns == 0, "its heights fill no grid");
    });
  };
  return read_with({.length = 1e-3, .height = 1e-6}) || read_with({.height = 1e-6, .spacing = 1e-6}) ||
         read_with({});
}

/// The parts of a workbook or an X3P file, each after a line "#part NAME". They are packed here, as hardly
/// any change to a packed archive would get past its checksums.
bool read_archive(const fs::path& file, std::string_view bytes) {
  constexpr std::string_view mark = "#part ";
  fs::remove(file);
  zip_t* const archive = zip_open(file.c_str(), ZIP_CREATE, nullptr);
  while (bytes.starts_with(mark)) {
    const std::string name(take_line(bytes).substr(mark.size()));
    const std::string_view part = bytes.substr(0, bytes.find(mark));
    bytes.remove_prefix(part.size());
    zip_source_t* const source = zip_source_buffer(archive, part.data(), part.size(), 0);
    if (zip_file_add(archive, name.c_str(), source, 0) < 0) {
      zip_source_free(source);
    }
  }
  if (zip_close(archive) != 0) {
    zip_discard(archive);
  }
  const bool is_table = read_table(file, "");
  return read_heights(file, "") || is_table;
}

void check_mesh(const mesh::ImportedMesh& mesh) {
  const auto are_below = [](const std::vector<int>& indices, std::size_t count) {
    return std::ranges::all_of(indices, [&](int index) { return index >= 0 && std::cmp_less(index, count); });
  };
  require(!mesh.cells.empty(), "it has no cells");
  for (const mesh::ImportedCell& cell : mesh.cells) {
    require(
        std::ssize(cell.nodes) == mesh::shape_of(cell.type).nodes && are_below(cell.nodes, mesh.nodes.size()),
        "a cell has wrong nodes");
    require(std::ranges::all_of(cell.nodes, [&](int node) { return are_finite(mesh.nodes[node]); }),
            "a node is not finite");
  }
  for (const auto& region : mesh.regions) {
    require(are_below(region.second, mesh.cells.size()), "a region has wrong cells");
  }
  for (const auto& surface : mesh.surfaces) {
    for (const auto& facet : surface.second) {
      require(are_below(facet, mesh.nodes.size()), "a facet has wrong nodes");
    }
  }
}

bool read_gmsh(const fs::path& file, std::string_view /*bytes*/) {
  return is_accepted([&] { check_mesh(mesh::read_gmsh_mesh(file)); });
}

bool read_abaqus(const fs::path& file, std::string_view /*bytes*/) {
  return is_accepted([&] { check_mesh(mesh::read_abaqus_mesh(file).mesh); });
}

bool read_nastran(const fs::path& file, std::string_view /*bytes*/) {
  return is_accepted([&] { check_mesh(mesh::read_nastran_mesh(file).mesh); });
}

bool read_unv(const fs::path& file, std::string_view /*bytes*/) {
  return is_accepted([&] { check_mesh(mesh::read_unv_mesh(file).mesh); });
}

/// A CalculiX result, or the header of an Exodus file. The rest of that, and of a .vtu, is read by VTK.
bool read_result(const fs::path& file, std::string_view /*bytes*/) {
  const auto check_frame = [](const mesh::ImportedMesh& on, const mesh::ResultFrame& frame) {
    for (const mesh::FieldArray& array : frame.arrays) {
      require(array.values.size() == array.components * on.nodes.size(), "a field does not fit the mesh");
    }
  };
  return is_accepted([&] {
    if (mesh::format_of(file) == mesh::FileFormat::exodus) {
      mesh::check_netcdf_length(file);
    } else {
      check_mesh(mesh::read_frd(file, check_frame));
    }
  });
}

}  // namespace

std::span<const Target> targets() {
  static constexpr auto all = std::to_array<Target>({{"case", read_case},
                                                     {"value", read_value},
                                                     {"table", read_table},
                                                     {"heights", read_heights},
                                                     {"scan", read_heights},
                                                     {"archive", read_archive},
                                                     {"gmsh", read_gmsh},
                                                     {"abaqus", read_abaqus},
                                                     {"nastran", read_nastran},
                                                     {"unv", read_unv},
                                                     {"result", read_result}});
  return all;
}

Workbench::Workbench() {
  std::string name = fs::temp_directory_path() / "tribodamage-fuzz-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot make " + name);
  }
  folder_ = name;
  fs::copy(FUZZ_FOLDER "/beside", folder_, fs::copy_options::recursive);
}

Workbench::~Workbench() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

bool Workbench::feed(const Target& target, std::string_view bytes) const {
  save(folder_ / "input", bytes);
  return target.read(folder_ / "input", bytes);
}

}  // namespace tribodamage::fuzz
