#include <fmt/core.h>

#include "mesh/import/read_mesh.h"
#include "tests/mesh/import/import_folder.h"

namespace tribodamage::mesh {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

/// Small, large and free fields, and tabs.
const std::string bulk_cube = R"(SOL 101
CEND
SET 1 = 1,2,
  3
BEGIN BULK
$ a comment, with a comma
GRID           1              0.      0.      0.
GRID    2               10.000-10.0000000.000000
GRID*                  3                             1.0             1.0*A
*A                   0.0
GRID,4,,0.,1.
grid	5		0.	0.	1.+0
GRID,6,,1.,0.,1. $ more
GRID*,7,,1.,1.
*,1.D0
GRID,8,,0.,1.,1.
CHEXA         70       3       1       2       3       4       5       6+E1
+E1            7       8
PSOLID,3,1
CONM2,90,1,,2.
)";

class Nastran : public ImportFolder {
 protected:
  ImportedMesh read(const std::string& text) { return read_mesh(write("deck.dat", text + "\nENDDATA\n")); }
};

TEST_F(Nastran, ReadsEveryFormOfField) {
  const auto mesh = read(bulk_cube);
  EXPECT_EQ(mesh.nodes,
            (std::vector<Point>{
                {0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}));
  EXPECT_EQ(mesh.cells.at(0).nodes, (std::vector{0, 1, 2, 3, 4, 5, 6, 7}));
  EXPECT_EQ(mesh.cells[0].label, "70");
  EXPECT_EQ(mesh.regions.at("3"), std::vector{0});
}

TEST_F(Nastran, FindsSurfacesInSkinsConstraintsAndPressures) {
  write("loads.bdf", "PLOAD4,2,70,1.,,,,2,7\n");
  const auto mesh = read(bulk_cube + "CQUAD4,71,9,5,6,7,8,30.\nSPC1,1,123,1,THRU,4\nINCLUDE 'loads.bdf'");
  EXPECT_EQ(mesh.surfaces.at("9"), (Facets{{4, 5, 6, 7}}));
  EXPECT_EQ(mesh.surfaces.at("SPC 1"), (Facets{{0, 1, 2, 3}}));
  EXPECT_EQ(mesh.surfaces.at("PLOAD4 2"), (Facets{{1, 2, 5, 6}}));
  EXPECT_EQ(read(bulk_cube + "CTETRA,71,3,1,2,4,5\nPLOAD4,2,71,1.,,,,2,1").surfaces.at("PLOAD4 2"),
            (Facets{{1, 3, 4}}));
}

TEST_F(Nastran, FindsTheSurfacesOfContact) {
  const auto mesh = read(bulk_cube +
                         "CQUAD4,71,9,5,6,7,8\nCQUAD4,72,9,1,2,6,5\nCQUAD4,73,9,1,2,3,4\nCBEND,74,4,1,7\n"
                         "BSURFS,1,,,,70,7,2,3\n,70,1,2,4\nBSURF,2,72\nBSURF,3,71,THRU,73,BY,2\nBSURF,4,70\n"
                         "BSURF,5,\n,71,THRU,72,73");
  EXPECT_EQ(mesh.surfaces.at("BSURFS 1"), (Facets{{0, 1, 2, 3}, {1, 2, 5, 6}}));
  EXPECT_EQ(mesh.surfaces.at("BSURF 2"), (Facets{{0, 1, 4, 5}}));
  EXPECT_EQ(mesh.surfaces.at("BSURF 3"), (Facets{{0, 1, 2, 3}, {4, 5, 6, 7}}));
  EXPECT_EQ(mesh.surfaces.at("BSURF 4").size(), 6U);
  EXPECT_EQ(mesh.surfaces.at("BSURF 5").size(), 3U);
}

TEST_F(Nastran, PlacesNodesInTheirSystems) {
  // System 5 starts at x = 10, with its x along y. The cylinder 6 and the sphere 7 have its axes.
  const auto mesh = read(bulk_cube +
                         "GRID,11,5,1.,2.,3.\nGRID,12,6,2.,90.,1.\nGRID,13,7,2.,90.,180.\n"
                         "CORD2C,6,5,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nCORD2S,7,5,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\n"
                         "CORD2R,5,,10.,0.,0.,10.,0.,4.\n,10.,3.,3.");
  EXPECT_THAT(mesh.nodes.at(8), Pointwise(DoubleNear(1e-12), Point{8, 1, 3}));
  EXPECT_THAT(mesh.nodes.at(9), Pointwise(DoubleNear(1e-12), Point{8, 0, 1}));
  EXPECT_THAT(mesh.nodes.at(10), Pointwise(DoubleNear(1e-12), Point{10, -2, 0}));
  EXPECT_EQ(read(bulk_cube + "GRDSET,,5\nCORD2R,5,,10.,0.,0.,10.,0.,4.\n,11.").nodes.at(1),
            (Point{11, 0, 0}));
}

TEST_F(Nastran, OrdersMidEdgeNodes) {
  for (const auto& [card, type, further] : std::vector<std::tuple<std::string, CellType, std::string>>{
           {"CTETRA", CellType::tetrahedron10, "01 12 20 03 13 23"},
           {"CPENTA", CellType::wedge15, "01 12 20 03 14 25 34 45 53"},
           {"CHEXA", CellType::hexahedron20, "01 12 23 30 04 15 26 37 45 56 67 74"}}) {
    std::string nodes;
    std::string element = card + ",1,1";
    for (int number = 1; const auto& [x, y, z] : unit_cell(type, further)) {
      nodes += fmt::format("GRID,{},,{},{},{}\n", number, x, y, z);
      element += fmt::format("{},{}", number % 8 == 7 ? ",+\n+" : "", number);
      ++number;
    }
    expect_vtk_order(read(nodes + element), type);
  }
}

TEST_F(Nastran, RefusesWithTheCause) {
  EXPECT_THAT(refusal([&] { read_mesh(write("cut.bdf", bulk_cube)); }), HasSubstr("cut short"));
  for (const auto& [more, cause] : std::vector<std::array<std::string, 2>>{
           {"CPYRAM,71,3,1,2,3,4,5", "deck.dat:21: element type CPYRAM: pyramids"},
           {"CTRIAX6,71,3,1,2,3", "CTRIAX6"},
           {"CTETRA,71,3,1,2,4,5,6", "all its mid-edge nodes or none"},
           {"CTETRA,71,3,1,2,4,50", R"(node "50")"},
           {"CTETRA,70,3,1,2,4,5", "element 70 is defined twice"},
           {"CQUAD4,71,9,1,2,7,8", "shell"},
           {"BSURFS,1,,,,70,1,2,7", "no face of element 70"},
           {"BSURF,1,71", R"(element "71")"},
           {"BSURF,1,70,THRU", "broken range"},
           {"GRID,1,,5.", "node 1 is defined twice"},
           {"GRID,9,4,5.\nCORD1R,4,1,2,3", "coordinate system 4"},
           {"GRID,9,4,5.\nCORD2R,4,4,,,,,,1.\n,1.", "break their cycle"},
           {"GRID,9,4,5.\nCORD2R,4,,,,,,,1.\n,,,2.", "one line"},
           {"=,*1,=,*1.", "out in full"},
           {"BEGIN SUPER=1", "one model"},
           {"INCLUDE 'deck.dat'", "includes itself"}}) {
    const std::string deck = bulk_cube + more;
    EXPECT_THAT(refusal([&] { read(deck); }), HasSubstr(cause));
  }
}

}  // namespace
}  // namespace tribodamage::mesh
