#include <algorithm>

#include <fmt/core.h>

#include "mesh/import/read_mesh.h"
#include "tests/mesh/import/import_folder.h"

namespace tribodamage::mesh {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// Each is the unit square as two triangles, with its lower edge named. Both groups have the tag 1.
const std::string names = "$PhysicalNames\n2\n1 1 \"lower edge\"\n2 1 \"plate\"\n$EndPhysicalNames\n";
const std::string square_22 =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + names +
    "$Nodes\n4\n10 0 0 0\n20 1 0 0\n30 1 1 0\n40 0 1 0\n$EndNodes\n"
    "$Elements\n3\n1 1 2 1 1 20 10\n2 2 2 1 1 10 20 30\n3 2 2 1 1 10 30 40\n$EndElements\n";
const std::string square_40 =
    "$MeshFormat\n4 0 8\n$EndMeshFormat\n" + names +
    "$Entities\n1 1 1 0\n1 0 0 0 0 0 0 0\n5 0 0 0 1 0 0 1 1 0\n6 0 0 0 1 1 0 1 1 0\n$EndEntities\n"
    "$Nodes\n1 4\n6 2 0 4\n10 0 0 0\n20 1 0 0\n30 1 1 0\n40 0 1 0\n$EndNodes\n"
    "$Elements\n2 3\n5 1 1 1\n1 20 10\n6 2 2 2\n2 10 20 30\n3 10 30 40\n$EndElements\n";
const std::string square_41 =
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" + names +
    "$Entities\n1 1 1 0\n1 0 0 0 0\n5 0 0 0 1 0 0 1 -1 1 -1\n6 0 0 0 1 1 0 1 1 0\n$EndEntities\n"
    "$Nodes\n3 4 10 40\n0 1 0 1\n10\n0 0 0\n1 5 1 1\n20\n1 0 0 0.5\n2 6 0 2\n30\n40\n1 1 0\n0 1 "
    "0\n$EndNodes\n"
    "$Elements\n2 3 1 3\n1 5 1 1\n1 20 10\n2 6 2 2\n2 10 20 30\n3 10 30 40\n$EndElements\n";

constexpr auto ints = bytes_of<int>;
constexpr auto sizes = bytes_of<std::uint64_t>;
constexpr auto reals = bytes_of<double>;

std::string binary_22(bool is_big_endian) {
  const auto ordered = [&](std::string bytes, int width) {
    for (auto start = bytes.begin(); is_big_endian && start != bytes.end(); start += width) {
      std::reverse(start, start + width);
    }
    return bytes;
  };
  const auto node = [&](int tag, double x, double y) {
    return ordered(ints({tag}), 4) + ordered(reals({x, y, 0}), 8);
  };
  return "$MeshFormat\n2.2 1 8\n" + ordered(ints({1}), 4) + "\n$EndMeshFormat\n" + names + "$Nodes\n4\n" +
         node(10, 0, 0) + node(20, 1, 0) + node(30, 1, 1) + node(40, 0, 1) + "\n$EndNodes\n$Elements\n3\n" +
         ordered(ints({1, 1, 2, 1, 1, 1, 20, 10, 2, 2, 2, 2, 1, 1, 10, 20, 30, 3, 1, 1, 10, 30, 40}), 4) +
         "\n$EndElements\n";
}

std::string binary_41() {
  const auto entity = [](int tag) {
    return ints({tag}) + reals({0, 0, 0, 1, 1, 0}) + sizes({1}) + ints({1}) + sizes({0});
  };
  return "$MeshFormat\n4.1 1 8\n" + ints({1}) + "\n$EndMeshFormat\n" + names + "$Entities\n" +
         sizes({0, 1, 1, 0}) + entity(5) + entity(6) + "\n$EndEntities\n$Nodes\n" + sizes({1, 4, 10, 40}) +
         ints({2, 6, 0}) + sizes({4, 10, 20, 30, 40}) + reals({0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}) +
         "\n$EndNodes\n$Elements\n" + sizes({2, 3, 1, 3}) + ints({1, 5, 1}) + sizes({1, 1, 20, 10}) +
         ints({2, 6, 2}) + sizes({2, 2, 10, 20, 30, 3, 10, 30, 40}) + "\n$EndElements\n";
}

class Gmsh : public ImportFolder {
 protected:
  ImportedMesh read(const std::string& bytes) { return read_mesh(write("mesh.any", bytes)); }
  std::string refusal_of(const std::string& bytes) {
    return refusal([&] { read(bytes); });
  }
};

TEST_F(Gmsh, ReadsEveryVersionAlike) {
  const std::string without_facets = changed(square_41, "2 3 1 3\n1 5 1 1\n1 20 10\n", "1 2 2 3\n");
  for (const auto& bytes :
       {square_22, "$Comments\n$Nodes\n$EndComments\n" + changed(square_22, "2.2", "2.1"), square_40,
        square_41, without_facets, binary_22(false), binary_22(true), binary_41()}) {
    const ImportedMesh mesh = read(bytes);
    EXPECT_EQ(mesh.dimension, 2);
    EXPECT_EQ(mesh.nodes, (std::vector<Point>{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}));
    ASSERT_EQ(mesh.cells.size(), 2U);
    EXPECT_EQ(mesh.cells[1].nodes, (std::vector{0, 2, 3}));
    EXPECT_EQ(mesh.cells[1].label, "3");
    EXPECT_EQ(mesh.regions, (decltype(mesh.regions){{"plate", {0, 1}}}));
    EXPECT_EQ(mesh.surfaces, (decltype(mesh.surfaces){{"lower edge", Facets{{0, 1}}}}));
  }
}

TEST_F(Gmsh, KeepsOneCellOfAnElementInTwoGroups) {
  const ImportedMesh mesh =
      read(changed(square_22, "$Elements\n3\n", "$Elements\n5\n8 2 2 7 1 10 20 30\n9 1 2 0 1 30 40\n"));
  EXPECT_EQ(mesh.cells.size(), 2U);
  EXPECT_EQ(mesh.regions, (decltype(mesh.regions){{"7", {0}}, {"plate", {0, 1}}}));
  EXPECT_EQ(mesh.surfaces.size(), 1U);
}

TEST_F(Gmsh, PutsNodesInVtkOrder) {
  const std::string hexahedron = "01 03 04 12 15 23 26 37 45 47 56 67";
  const std::string wedge = "01 02 03 12 14 25 34 35 45";
  for (const auto& [number, type, further] : std::vector<std::tuple<int, CellType, std::string>>{
           {11, CellType::tetrahedron10, "01 12 20 30 32 31"},
           {17, CellType::hexahedron20, hexahedron},
           {12, CellType::hexahedron27, hexahedron + " 0321 0154 0473 1265 2376 4567 06"},
           {18, CellType::wedge15, wedge},
           {13, CellType::wedge18, wedge + " 0143 0352 1254"}}) {
    std::string nodes;
    std::string tags;
    int count = 0;
    for (const auto& [x, y, z] : unit_cell(type, further)) {
      nodes += fmt::format("{} {} {} {}\n", ++count, x, y, z);
      tags += fmt::format(" {}", count);
    }
    expect_vtk_order(read(fmt::format("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n{}$EndNodes\n"
                                      "$Elements\n1\n1 {} 0{}\n$EndElements\n",
                                      count, nodes, number, tags)),
                     type);
  }
}

TEST_F(Gmsh, RefusesWithTheCause) {
  for (const auto& [from, to, cause] : std::vector<std::array<std::string, 3>>{
           {"$Nodes\n4", "$Nodes\n4000000000000", "mesh.any:10: the header counts 4000000000000 nodes"},
           {"$Nodes\n4", "$Nodes\n3", "where $EndNodes should"},
           {"2 2 2 1 1", "2 7 2 1 1", "pyramids"},
           {"2 2 2 1 1", "2 21 2 1 1", "higher orders"},
           {"30 1 1 0", "30 1 1 1", "shells"},
           {"30 1 1 0", "30 1 nan 0", "not finite"},
           {"30 1 1 0", "30 1,5 1 0", R"(:13: "1,5")"},
           {"40 0 1 0", "30 0 1 0", "node 30 is defined twice"},
           {"10 30 40", "10 30 41", "uses node 41"},
           {"10 30 40", "10 30 30", "collapsed"},
           {"2 2 2 1 1 10 20 30\n3 2 2 1 1 10 30 40", "2 1 0 20 30\n3 1 0 30 40", "beams"},
           {"2.2 0", "3 0", "format 3"}}) {
    EXPECT_THAT(refusal_of(changed(square_22, from, to)), HasSubstr(cause));
  }
  EXPECT_THAT(refusal_of(changed(square_41, "3 4 10 40", "3 5 10 40")), HasSubstr("there are 4"));
  EXPECT_THAT(refusal_of("Point(1) = {0, 0, 0};\n"), HasSubstr("not a mesh of Gmsh"));
}

TEST_F(Gmsh, RefusesAFileCutAnywhere) {
  for (const auto& bytes : {square_22, square_41, binary_22(false), binary_41()}) {
    for (std::size_t size = 0; size + 1 < bytes.size(); ++size) {
      EXPECT_NE(refusal_of(bytes.substr(0, size)), "accepted") << size;
    }
  }
}

TEST_F(Gmsh, FindsNamesOrListsThem) {
  const ImportedMesh mesh = read(changed(square_22, "2\n1 1", "3\n1 9 \"rim\"\n1 1"));
  EXPECT_EQ(find_name(mesh.regions, "PLATE"), (std::vector{0, 1}));
  EXPECT_THAT(refusal([&] { find_name(mesh.surfaces, "lower egde", "on"); }),
              AllOf(HasSubstr("[on]"), HasSubstr(R"(did you mean "lower edge")"), HasSubstr(R"(and "rim")")));
  EXPECT_THAT(refusal([&] { find_name(mesh.surfaces, "rim"); }), HasSubstr("puts nothing"));
  EXPECT_THAT(refusal([] { matching_name({"Top", "TOP"}, "top", "surface", ""); }), HasSubstr("no surface"));
}

}  // namespace
}  // namespace tribodamage::mesh
