#include <fmt/core.h>

#include "mesh/import/read_mesh.h"
#include "tests/mesh/import/import_folder.h"

namespace tribodamage::mesh {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

const std::string cube_nodes = "1,0,0,0\n2,1.,0,0\n3,1,1,0\n4,0,1\n5,0,0,1\n6,1,0,1D0\n7,1,1,+1\n8,,1,1\n";
const std::string cube =
    "*Node, nset=All,\n" + cube_nodes + "*Element,\n type=C3D8R, elset=Steel\n7, 1,2,3,4,\n5,6,7,8\n";

class Abaqus : public ImportFolder {
 protected:
  ImportedMesh read(const std::string& text) { return read_mesh(write("deck.msh", text)); }
};

TEST_F(Abaqus, NumbersFacesAsAbaqusDoes) {
  for (const auto& [element, faces] : std::vector<std::pair<std::string, Facets>>{
           {"C3D8\n1,1,2,3,4,5,6,7,8",
            {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 4, 5}, {1, 2, 5, 6}, {2, 3, 6, 7}, {0, 3, 4, 7}}},
           {"C3D4\n1,1,2,4,5", {{0, 1, 3}, {0, 1, 4}, {1, 3, 4}, {0, 3, 4}}},
           {"C3D6\n1,1,2,4,5,6,8", {{0, 1, 3}, {4, 5, 7}, {0, 1, 4, 5}, {1, 3, 5, 7}, {0, 3, 4, 7}}},
           {"CAX4R\n1,1,2,3,4", {{0, 1}, {1, 2}, {2, 3}, {0, 3}}}}) {
    for (std::size_t face = 0; face < faces.size(); ++face) {
      const auto mesh = read(
          fmt::format("*NODE\n{}*ELEMENT,TYPE={}\n*SURFACE,NAME=face\n1,S{}", cube_nodes, element, face + 1));
      EXPECT_EQ(mesh.surfaces.at("face"), Facets{faces[face]}) << element;
    }
  }
}

TEST_F(Abaqus, ReadsSetsOfSetsInAnyLetterCase) {
  const auto mesh =
      read(cube +
           "*NSET, NSET=Low, GENERATE\r\n1, 4\r\n*nset,nset=two\nLOW, 5, 6,\n*Elset, elset=Both\nSTEEL\n"
           "*ELSET,ELSET=deleted\n100,101\n*ELSET,ELSET=long,GENERATE\n1,4000000000,3\n"
           "*Surface, type=NODE, name=ByNodes\nlow, 1.\n*Surface, name=Skin\nsteel,\n"
           "*Step\n*Node Output\nU\n*Element Output\nS");
  EXPECT_EQ(mesh.regions, (decltype(mesh.regions){{"Both", {0}}, {"Steel", {0}}, {"long", {0}}}));
  EXPECT_EQ(mesh.surfaces.at("Low"), (Facets{{0, 1, 2, 3}}));
  EXPECT_EQ(mesh.surfaces.at("ByNodes"), mesh.surfaces.at("Low"));
  EXPECT_EQ(mesh.surfaces.at("two"), (Facets{{0, 1, 2, 3}, {0, 1, 4, 5}}));
  EXPECT_EQ(mesh.surfaces.at("Skin").size(), 6U);
}

TEST_F(Abaqus, TakesLowerElementsAsFacetsAndNodeSetsByTheirEdgeNodes) {
  const auto mesh = read(
      "*NODE\n1,0,0\n2,2,0\n3,0,2\n4,1,0\n5,1,1\n6,0,1\n*ELEMENT,TYPE=CPS6\n1,1,2,3,4,5,6\n"
      "*ELEMENT,TYPE=T3D3,ELSET=slope\n2,2,5,3\n*NSET,NSET=legs\n1,2,3,4,6\n");
  EXPECT_EQ(mesh.lower_cells, 1);
  EXPECT_EQ(mesh.surfaces.at("slope"), (Facets{{1, 2}}));
  EXPECT_EQ(mesh.surfaces.at("legs"), (Facets{{0, 1}, {0, 2}}));
}

TEST_F(Abaqus, ShiftsAndThenTurnsInstances) {
  const auto mesh =
      read("*Part, name=Cube\n" + cube +
           "*End Part\n*Assembly\n*Instance, name=A, part=CUBE\n*End Instance\n"
           "*Instance, name=\"B 1\", part=Cube\n10, 0, 0\n10,0,0, 10,0,2, 90\n*End Instance\n"
           "*Nset, nset=Lid, instance=\"b 1\", generate\n5, 8, 1\n*Elset, elset=Pair\nA.7, \"B 1\".steel\n"
           "*Surface, name=Foot\nA.Steel, S1\n*End Assembly\n");
  ASSERT_EQ(mesh.nodes.size(), 16U);
  EXPECT_THAT(mesh.nodes[14], Pointwise(DoubleNear(1e-12), Point{9, 1, 1}));
  EXPECT_EQ(mesh.cells[1].label, "B 1.7");
  EXPECT_EQ(mesh.regions,
            (decltype(mesh.regions){
                {"A", {0}}, {"A.Steel", {0}}, {"B 1", {1}}, {"B 1.Steel", {1}}, {"Pair", {0, 1}}}));
  EXPECT_EQ(mesh.surfaces.at("Lid"), (Facets{{12, 13, 14, 15}}));
  EXPECT_EQ(mesh.surfaces.at("Foot"), (Facets{{0, 1, 2, 3}}));
}

TEST_F(Abaqus, IncludesFilesButNoCycle) {
  write("parts/nodes.txt", cube_nodes);
  write("parts/Mesh.inp", "*NODE\n*INCLUDE, INPUT=nodes.txt\n*ELEMENT,TYPE=C3D4\n1,1,2,4,5\n");
  EXPECT_EQ(read("*include, input=parts\\Mesh.inp").cells.at(0).nodes, (std::vector{0, 1, 3, 4}));
  write("parts/nodes.txt", "*INCLUDE, INPUT=deck.msh");
  EXPECT_THAT(refusal([&] { read("*include, input=parts/Mesh.inp"); }), HasSubstr("includes itself"));
}

TEST_F(Abaqus, SpellsOutShortKeywordsAndParameters) {
  write("nodes.txt", cube_nodes);
  const auto mesh = read(
      "*NOD, NS=all, SYS=RECT, INP=nodes.txt\n*ELEM, TY=C3D8, ELS=steel\n7,1,2,3,4,5,6,7,8\n"
      "*NSET, NSET=low, GEN\n1,4,1\n*NSETS, NSET=high,\n GEN\n5,8\n*SURF, NAME=foot, TYPE=NOD\nlow\n"
      "*PARAMETER\na = 1\n*SYSTEM\n");
  EXPECT_EQ(mesh.regions.at("steel"), std::vector{0});
  EXPECT_EQ(mesh.surfaces.at("foot"), (Facets{{0, 1, 2, 3}}));
  EXPECT_EQ(mesh.surfaces.at("high"), (Facets{{4, 5, 6, 7}}));
}

TEST_F(Abaqus, TakesFlatShellsAsCellsWithTheirEdges) {
  const auto file = read_mesh_file(write(
      "deck", "*NODE\n" + cube_nodes +
                  "*ELEMENT,TYPE=S4R\n1,5,6,7,8\n*SURFACE,NAME=abaqus\n1,E2\n*SURFACE,NAME=calculix\n1,S4\n"
                  "*SURFACE,NAME=broad\n1,SPOS\n"));
  EXPECT_EQ(file.mesh.dimension, 2);
  EXPECT_EQ(file.mesh.surfaces.at("abaqus"), (Facets{{5, 6}}));
  EXPECT_EQ(file.mesh.surfaces.at("calculix"), (Facets{{5, 6}}));
  EXPECT_EQ(file.mesh.surfaces.at("broad"), Facets{});
  EXPECT_EQ(file.stated_types.at("S4R").model, PlaneModel::plane_stress);
  EXPECT_EQ(read(cube + "*ELEMENT,TYPE=M3D4\n9,5,6,7,8\n*SURFACE,NAME=lid\n9,SNEG").surfaces.at("lid"),
            (Facets{{4, 5, 6, 7}}));
  EXPECT_THAT(refusal([&] { read("*NODE\n" + cube_nodes + "*ELEMENT,TYPE=S4\n1,1,2,7,8"); }),
              HasSubstr("shells"));
}

TEST_F(Abaqus, ReadsWhatSolversForgiveAndSaysSo) {
  for (const auto& [deck, remark] : std::vector<std::array<std::string, 2>>{
           {cube + "*ELEMENT,TYPE=R3D4\n9,1,2,7,8", "Rigid"},
           {cube + "*ELEMENT,TYPE=S4,ELSET=tool\n9,1,2,7,8\n*RIGID BODY,ELSET=tool,REF NODE=1", "Rigid"},
           {cube + "*ELEMENT,TYPE=S3\n9,1,2,7\n*NSET,NSET=tool\n1,2,7\n*RIGID BODY,NSET=tool", "Rigid"},
           {cube + "*NSET,NSET=a\n1,29,2", "a node that is not defined"},
           {"*NODE\n7,3,3,3\n" + cube, "the last place counts"},
           {cube + "*STEP\n*MODEL CHANGE,TYPE=ELEMENT,REMOVE\nsteel", "*MODEL CHANGE"},
           {changed(cube, "4,\n5,6,7,8", "4,5,6,7,8,9,10,11,12,13,14,15,\n16,17,18,19,20"),
            "more than the 8"}}) {
    const MeshFile file = read_mesh_file(write("deck", deck));
    ASSERT_EQ(file.mesh.cells.size(), 1U) << deck;
    EXPECT_EQ(file.mesh.nodes.at(file.mesh.cells[0].nodes[6]), (Point{1, 1, 1}));
    EXPECT_THAT(file.remarks, testing::ElementsAre(HasSubstr(remark)));
  }
  const MeshFile same = read_mesh_file(write("deck", cube + "*NODE\n7,1.0+0,10.-1,.1+1"));
  EXPECT_EQ(same.mesh.nodes.at(6), (Point{1, 1, 1}));
  EXPECT_THAT(same.remarks, testing::IsEmpty());
}

TEST_F(Abaqus, ReadsShortAndLongNodesAndRefinedElements) {
  const auto mesh =
      read("*NODE\n1\n2,1.,0.,,0.\n3,0.,1.,0.,0.,1.\n4,,,1.\n*ELEMENT,PARENT=37,TYPE=C3D4\n1,1,2,3,4");
  EXPECT_EQ(mesh.nodes, (std::vector<Point>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}));
}

TEST_F(Abaqus, RefusesWithTheCause) {
  EXPECT_THAT(refusal([&] { read("*MATERIAL,NAME=a\n*ELASTIC\n210000,0.3"); }), HasSubstr("has no elements"));
  for (const auto& [more, cause] : std::vector<std::array<std::string, 2>>{
           {"*ELEMENT,TYPE=C3D5\n", "deck.msh:14: element type C3D5: pyramids"},
           {"*ELEMENT,TYPE=COH3D8\n", "COH3D8"},
           {"*ELEMENT,TYPE=S4R\n9,1,2,7,8", "element 9 is a shell"},
           {"*ELEMENT,TYPE=C3D4\n9,1,2,4,50", R"(node "50")"},
           {"*ELEMENT,TYPE=C3D10\n9,1,2,4,5", "the 10 nodes"},
           {"*ELEMENT,TYPE=C3D4\n7,1,2,4,5", "element 7 is defined twice"},
           {"*NODE\n9,1,5,2,5,0", "not a node"},
           {"*NODE,SYSTEM=C\n9,1,90,0", "SYSTEM=C"},
           {"*NGEN\n1,2", "*NGEN"},
           {"*NODE,SYS=C\n9,1,90,0", "SYS=C"},
           {"*SYS\n1,0,0", "*SYS"},
           {"*IMPERFECTION\n1,0,0.1,0", "*IMPERFECTION"},
           {"*IMP,FILE=modes", "import or imperfection"},
           {"*NODE,SCALE=2\n9,1,0,0", R"(unknown parameter "scale")"},
           {"*ELEMENT,TYPE=C3D8,OFFSET=100", "OFFSET"},
           {"*NSET,NSET=a,IN\n1", "instance or internal"},
           {"*SURFACE,NAME=a,TYPE=FACES\n7,S1", R"(unknown type "faces")"},
           {"*SURFACE,NAME=a\n7,SPOS", "S1 to S6"},
           {"*ELEMENT,TYPE=C3D4\n9,1,2,4,\n10,1,2,4,5", "the 4 nodes"},
           {"*ELSET,ELSET=a\n7,8", R"(no element or element set "8")"},
           {"*NSET,NSET=a\nlost", R"(no node or node set "lost")"},
           {"*NSET,NSET=a,GENERATE\n1,8,0", "not a range"},
           {"*NSET,NSET=a,INSTANCE=b\n1", "no instance"},
           {"*SURFACE,NAME=a\n7,S7", "S1 to S6"},
           {"*INSTANCE,NAME=a,PART=b", "no part"},
           {"*PART,NAME=a", "*End part"},
           {"*INCLUDE,INPUT=lost.inp", "lost.inp does not exist"}}) {
    const std::string deck = cube + more;
    EXPECT_THAT(refusal([&] { read(deck); }), HasSubstr(cause));
  }
}

}  // namespace
}  // namespace tribodamage::mesh
