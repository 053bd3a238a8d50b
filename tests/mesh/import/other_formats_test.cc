// Meshes in UNV, Exodus and MED files, cases on them, and the formats that are only named.

#include <cstdlib>
#include <numeric>

#include <fmt/format.h>
#include <mpi.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>
#include <vtk_exodusII.h>
// It uses the types of MPI without including them.
#include <med.h>

#include "mesh/import/file_format.h"
#include "mesh/import/read_mesh.h"
#include "mesh/import/scanner.h"
#include "tests/mesh/import/import_folder.h"

namespace tribodamage::mesh {
namespace {

using testing::HasSubstr;

const std::vector<Point> cube_corners = unit_cell(CellType::hexahedron20, "");

std::vector<int> from_one(std::size_t count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 1);
  return numbers;
}

/// One element of `type`, on the nodes in their order, and then `more` elements and data sets.
std::string unv(int type, const std::vector<Point>& nodes, const std::string& more = "    -1\n") {
  std::string text = "    -1\n   164\n         1  SI\n        -1\n    -1\n    -1\n  2411\n";
  for (int number = 1; const auto& [x, y, z] : nodes) {
    text += fmt::format("{:10} 1 1 11\n{:25.16E}{:25.16E}{:25.16E}\n", number++, x, y, z);
  }
  return text +
         fmt::format("    -1\n    -1\n  2412\n 1 {} 2 1 7 {}\n{:10}\n", type, nodes.size(),
                     fmt::join(from_one(nodes.size()), "")) +
         more;
}

/// With a beam, a facet for its lid, and the nodes of its foot.
const std::string unv_cube =
    unv(115, cube_corners,
        "2 11 2 1 7 2\n0 1 1\n1 2\n3 44 2 1 7 4\n5 6 7 8\n    -1\n    -1\n  2467\n1 0 0 0 0 0 0 1\nsteel\n8 "
        "1 0 0\n"
        "2 0 0 0 0 0 0 1\nlid\n8 3 0 0\n3 0 0 0 0 0 0 4\nfoot\n7 1 0 0 7 2 0 0\n7 3 0 0 7 4 0 0\n    -1\n");

/// One cell, whose side set "lid" has the given side, and whose node set "foot" has its first four nodes.
void write_exodus_mesh(const std::filesystem::path& file, const char* type, const std::vector<Point>& nodes,
                       int side, int ranks = 1) {
  int word = sizeof(double);
  const int id = ex_create(file.c_str(), EX_CLOBBER, &word, &word);
  ex_put_init(id, "", 3, std::ssize(nodes), 1, 1, 1, 1);
  if (ranks > 1) {
    ex_put_init_info(id, ranks, 1, std::string("p").data());
  }
  std::array<std::vector<double>, 3> coordinates;
  for (std::size_t i = 0; i < 3 * nodes.size(); ++i) {
    coordinates.at(i % 3).push_back(nodes[i / 3].at(i % 3));
  }
  ex_put_coord(id, coordinates[0].data(), coordinates[1].data(), coordinates[2].data());
  const auto numbers = from_one(nodes.size());
  ex_put_block(id, EX_ELEM_BLOCK, 7, type, 1, std::ssize(nodes), 0, 0, 0);
  ex_put_conn(id, EX_ELEM_BLOCK, 7, numbers.data(), nullptr, nullptr);
  ex_put_set_param(id, EX_SIDE_SET, 1, 1, 0);
  ex_put_set(id, EX_SIDE_SET, 1, numbers.data(), &side);
  ex_put_name(id, EX_SIDE_SET, 1, "lid");
  ex_put_set_param(id, EX_NODE_SET, 1, std::min<std::int64_t>(4, std::ssize(nodes)), 0);
  ex_put_set(id, EX_NODE_SET, 1, numbers.data(), nullptr);
  ex_put_name(id, EX_NODE_SET, 1, "foot");
  ex_close(id);
}

/// One cell in the groups "steel" and "all". A hexahedron has a facet in "lid", and four nodes in "foot".
void write_med_mesh(const std::filesystem::path& file, med_geometry_type type,
                    const std::vector<Point>& nodes) {
  const med_idt id = MEDfileOpen(file.c_str(), MED_ACC_CREAT);
  const std::string axes(3UL * MED_SNAME_SIZE, ' ');
  MEDmeshCr(id, "m", 3, 3, MED_UNSTRUCTURED_MESH, "", "", MED_SORT_DTIT, MED_CARTESIAN, axes.c_str(),
            axes.c_str());
  const auto count = static_cast<med_int>(nodes.size());
  MEDmeshNodeCoordinateWr(id, "m", MED_NO_DT, MED_NO_IT, 0, MED_FULL_INTERLACE, count, nodes.front().data());
  const auto add = [&](med_geometry_type kind, const std::vector<int>& numbers, med_int family) {
    MEDmeshElementConnectivityWr(id, "m", MED_NO_DT, MED_NO_IT, 0, MED_CELL, kind, MED_NODAL,
                                 MED_FULL_INTERLACE, 1, numbers.data());
    MEDmeshEntityFamilyNumberWr(id, "m", MED_NO_DT, MED_NO_IT, MED_CELL, kind, 1, &family);
  };
  MEDfamilyCr(id, "m", "FAMILLE_ZERO", 0, 0, "");
  add(type, from_one(count), -1);
  MEDfamilyCr(id, "m", "a", -1, 2, fmt::format("{:80}{:80}", "steel", "all").c_str());
  if (type == MED_HEXA8) {
    add(MED_QUAD4, {5, 6, 7, 8}, -2);
    MEDfamilyCr(id, "m", "b", -2, 1, fmt::format("{:80}", "lid").c_str());
    const std::array<med_int, 8> families{1, 1, 1, 1};
    MEDmeshEntityFamilyNumberWr(id, "m", MED_NO_DT, MED_NO_IT, MED_NODE, MED_NONE, count, families.data());
    MEDfamilyCr(id, "m", "c", 1, 1, fmt::format("{:80}", "foot").c_str());
  }
  MEDfileClose(id);
}

class OtherFormats : public ImportFolder {
 protected:
  OtherFormats() {
    write("cube.unv", unv_cube);
    write_exodus_mesh(path() / "cube.exo", "HEX8", cube_corners, 6);
    write_med_mesh(path() / "cube.med", MED_HEXA8, cube_corners);
  }

  std::string refusal_of(const std::string& name) {
    return refusal([&] { read_mesh(path() / name); });
  }
  [[nodiscard]] int call(const std::string& arguments) const {
    const auto command =
        fmt::format("cd '{}' && '{}' {} >said.txt 2>&1", path().string(), LIGHT_PROGRAM, arguments);
    const int status =
        std::system(command.c_str());  // NOLINT(bugprone-command-processor): as a user types it
    return WEXITSTATUS(status);
  }
  [[nodiscard]] std::string said() const { return read_bytes(path() / "said.txt"); }
};

TEST_F(OtherFormats, GiveTheSameCube) {
  for (const auto& [name, region] :
       {std::pair("cube.unv", "steel"), {"cube.exo", "7"}, {"cube.med", "all"}}) {
    SCOPED_TRACE(name);
    const auto mesh = read_mesh(path() / name);
    EXPECT_EQ(mesh.nodes, cube_corners);
    EXPECT_EQ(mesh.regions.at(region), std::vector{0});
    EXPECT_EQ(mesh.surfaces.at("lid"), (Facets{{4, 5, 6, 7}}));
    EXPECT_EQ(mesh.surfaces.at("foot"), (Facets{{0, 1, 2, 3}}));
  }
}

TEST_F(OtherFormats, RefuseAFileThatIsCutShortAndKeepQuiet) {
  testing::internal::CaptureStderr();
  for (const auto& [name, cause] :
       {std::pair("cube.unv", "too"), {"cube.exo", "cut short"}, {"cube.med", "cut short"}}) {
    std::filesystem::resize_file(path() / name, std::filesystem::file_size(path() / name) - 8);
    EXPECT_THAT(refusal_of(name), HasSubstr(cause));
  }
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST_F(OtherFormats, OrderTheNodesOfUnv) {
  // The file goes round each layer. `places` are those of its nodes among the corners and `further`.
  for (const auto& [number, type, further, places] :
       std::vector<std::tuple<int, CellType, std::string, std::vector<int>>>{
           {118, CellType::tetrahedron10, "01 12 20 03 13 23", {0, 4, 1, 5, 2, 6, 7, 8, 9, 3}},
           {113,
            CellType::wedge15,
            "01 12 20 03 14 25 34 45 53",
            {0, 6, 1, 7, 2, 8, 9, 10, 11, 3, 12, 4, 13, 5, 14}},
           {116, CellType::hexahedron20, "01 12 23 30 04 15 26 37 45 56 67 74", {0,  8,  1,  9,  2,  10, 3,
                                                                                 11, 12, 13, 14, 15, 4,  16,
                                                                                 5,  17, 6,  18, 7,  19}}}) {
    const auto cell = unit_cell(type, further);
    std::vector<Point> nodes(places.size());
    std::ranges::transform(places, nodes.begin(), [&](int place) { return cell[place]; });
    expect_vtk_order(read_mesh(write("a.unv", unv(number, nodes))), type);
  }
  const auto plane = read_mesh_file(
      write("a.unv", unv(82, {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {1, 1, 0}, {0, 2, 0}, {0, 1, 0}})));
  EXPECT_EQ(plane.mesh.cells.at(0).nodes, (std::vector{0, 2, 4, 1, 3, 5}));
  EXPECT_EQ(plane.stated_types.at("82").model, PlaneModel::axisymmetric);
  write("a.unv", unv(117, cube_corners));
  EXPECT_THAT(refusal_of("a.unv"), HasSubstr("element type 117"));
}

TEST_F(OtherFormats, OrderTheNodesOfMed) {
  const std::string edges = "01 12 23 30 45 56 67 74 04 15 26 37";
  for (const auto& [number, type, further] :
       std::vector<std::tuple<med_geometry_type, CellType, std::string>>{
           {MED_TETRA10, CellType::tetrahedron10, "01 12 20 03 13 23"},
           {MED_PENTA15, CellType::wedge15, "01 12 20 34 45 53 03 14 25"},
           {MED_HEXA20, CellType::hexahedron20, edges},
           {MED_HEXA27, CellType::hexahedron27, edges + " 0123 0154 1265 2376 3047 4567 06"}}) {
    write_med_mesh(path() / "a.med", number, unit_cell(type, further));
    expect_vtk_order(read_mesh(path() / "a.med"), type);
  }
  write_med_mesh(path() / "a.med", MED_PYRA5, {cube_corners.begin(), cube_corners.begin() + 5});
  EXPECT_THAT(refusal_of("a.med"), HasSubstr("pyramids"));
}

TEST_F(OtherFormats, ReadALaterMinorVersionOfMedButNoMajorOne) {
  const auto claim = [&](const char* part, int number) {
    const hid_t file = H5Fopen((path() / "cube.med").c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t header = H5Gopen2(file, "INFOS_GENERALES", H5P_DEFAULT);
    const hid_t attribute = H5Aopen(header, part, H5P_DEFAULT);
    EXPECT_GE(H5Awrite(attribute, H5T_NATIVE_INT, &number), 0);
    H5Aclose(attribute);
    H5Gclose(header);
    H5Fclose(file);
  };
  claim("MIN", MED_NUM_MINEUR + 1);
  const std::string before = read_bytes(path() / "cube.med");
  EXPECT_EQ(read_mesh(path() / "cube.med").surfaces.at("lid"), (Facets{{4, 5, 6, 7}}));
  EXPECT_EQ(read_bytes(path() / "cube.med"), before);
  claim("MAJ", MED_NUM_MAJEUR + 1);
  EXPECT_THAT(refusal_of("cube.med"), HasSubstr("a later MED"));
}

TEST_F(OtherFormats, NumberSidesAsTheExodusLibraryDoes) {
  const std::vector<Point> square(cube_corners.begin(), cube_corners.begin() + 4);
  for (const auto& [type, nodes, first, last] :
       std::vector<std::tuple<const char*, std::vector<Point>, int, int>>{
           {"HEX8", cube_corners, 1, 6},
           {"TETRA4", unit_cell(CellType::tetrahedron10, ""), 1, 4},
           {"WEDGE6", unit_cell(CellType::wedge15, ""), 1, 5},
           {"QUAD4", square, 1, 4},
           {"SHELL4", square, 3, 6},
           {"TRI3", {square.begin(), square.begin() + 3}, 3, 5}}) {
    for (int side = first; side <= last; ++side) {
      const auto file = path() / "a.exo";
      write_exodus_mesh(file, type, nodes, side);
      int word = sizeof(double);
      float version = 0;
      const int id = ex_open(file.c_str(), EX_READ, &word, &word, &version);
      int count = 0;
      std::vector<int> corners(4);
      ex_get_side_set_node_list(id, 1, &count, corners.data());
      ex_close(id);
      corners.resize(count);
      std::ranges::transform(corners, corners.begin(), [](int number) { return number - 1; });
      std::ranges::sort(corners);
      EXPECT_EQ(read_mesh(file).surfaces.at("lid"), Facets{corners}) << type << side;
    }
  }
}

TEST_F(OtherFormats, RefuseOnePieceOfAParallelExodusFile) {
  write_exodus_mesh(path() / "renamed.e", "HEX8", cube_corners, 1, 4);
  EXPECT_THAT(refusal_of("renamed.e"), testing::AllOf(HasSubstr("4 pieces"), HasSubstr("epu")));
  for (const char* name : {"out.e.16.03", "out.2024.01.e", "run.2024.12.01"}) {
    std::filesystem::copy_file(path() / "cube.exo", path() / name);
  }
  EXPECT_THAT(refusal_of("out.e.16.03"), HasSubstr("16 pieces"));
  EXPECT_EQ(refusal_of("out.2024.01.e"), "accepted");
  EXPECT_EQ(refusal_of("run.2024.12.01"), "accepted");
}

TEST_F(OtherFormats, RunACaseOnEach) {
  std::string bulk;
  for (int number = 1; const auto& [x, y, z] : cube_corners) {
    bulk += fmt::format("GRID,{},,{},{},{}\n", number++, x, y, z);
  }
  write("cube.bdf", bulk + "CHEXA,1,1,1,2,3,4,5,6\n,7,8\nENDDATA\n");
  write("case.toml", R"(format = 1
model.geometry = "3d"
materials.steel = { youngs_modulus = "200 GPa", poissons_ratio = 0 }
bodies.cube = { material = "steel", mesh = "cube.med", length_unit = "mm" }
boundaries = [{ body = "cube", on = "top", pressure = "50 MPa" }, { body = "cube", on = "bottom", fix = ["x", "y", "z"] }]
probes = [{ name = "middle", body = "cube", at = ["0.5 mm", "0.5 mm", "0.5 mm"] }]
motion = { kind = "static", period = "1 s" }
)");
  for (const char* name : {"cube.unv", "cube.bdf", "cube.exo", "cube.med"}) {
    ASSERT_EQ(call(fmt::format("run case.toml --out out --force --set bodies.cube.mesh={}", name)), 0)
        << said();
    const auto summary = nlohmann::json::parse(read_bytes(path() / "out/summary.json"));
    EXPECT_NEAR(summary["probes"]["middle"]["stress_zz"].get<double>(), -50e6, 1) << name;
  }
  // Only the solver can read this case, so it must make the light program's checks too.
  write("sweep.toml", read_bytes(path() / "case.toml") +
                          "[[sweep.grid]]\nkey = \"bodies.cube.region\"\nvalues = [\"steel\", \"lost\"]\n");
  EXPECT_EQ(call("check sweep.toml"), 2);
  EXPECT_THAT(said(), HasSubstr(R"(no region "lost")"));
}

TEST_F(OtherFormats, NameThoseThatAreNotRead) {
  for (const auto& [name, bytes, format] : std::vector<std::array<std::string, 3>>{
           {"a", "ISO-10303-21;\nHEADER;\n", "STEP"},
           {"a", std::string(72, ' ') + "S0000001\n", "IGES"},
           {"a", "solid part\n facet normal 0 0 1\n", "STL"},
           {"a", std::string(80, ' ') + bytes_of({1}) + std::string(50, '\0'), "STL"},
           {"a", "<?xml version=\"1.0\"?>\n<Xdmf Version=\"3.0\">", "XDMF"},
           {"a", "/PREP7\nNBLOCK,6,SOLID\n", "Ansys .cdb"},
           {"a", "*KEYWORD\n*NODE\n1,0,0,0\n", "LS-DYNA"},
           {"file.RST", std::string(99, '\1'), "Ansys .rst"},
           {"job.odb", std::string(99, '\1'), "Abaqus .odb"}}) {
    write(name, bytes);
    EXPECT_THAT(refusal_of(name), testing::AllOf(HasSubstr(format), HasSubstr("which is not read; ")));
  }
  EXPECT_EQ(format_of(write("heights.txt", "Grid,512\n-1\n151\n12\n")), FileFormat::other);
  EXPECT_EQ(format_of(write("heights.txt", "-1\n151\n12\n")), FileFormat::other);
}

}  // namespace
}  // namespace tribodamage::mesh
