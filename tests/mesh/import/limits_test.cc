// Small files that ask for much, and headers that lie.

#include <cstdlib>

#include <fmt/core.h>

#include "cases/input/tables/height_file.h"
#include "mesh/import/fields/read_fields.h"
#include "mesh/import/read_mesh.h"
#include "mesh/import/scanner.h"
#include "tests/cases/repeated.h"
#include "tests/mesh/import/import_folder.h"

namespace tribodamage::mesh {
namespace {

using testing::HasSubstr;

class ImportLimits : public ImportFolder {
 protected:
  void TearDown() override { unsetenv("TRIBODAMAGE_MEMORY_MIB"); }

  static void pretend_mebibytes(const char* memory) { setenv("TRIBODAMAGE_MEMORY_MIB", memory, 1); }
  static std::string seed(const std::string& name) { return read_bytes(SEEDS "/" + name); }

  std::string of_mesh(const std::string& bytes) {
    return refusal([&] { read_mesh(write("mesh", bytes)); });
  }
  std::string of_result(const std::string& bytes) {
    return refusal([&] { read_frames(write("result", bytes), [](const auto&, const auto&) {}); });
  }
  std::string of_heights(const std::string& bytes, const cases::HeightOptions& units = {}) {
    return refusal([&] { cases::read_heights(write("scan", bytes), units); });
  }

  static std::string nodes(std::size_t count) { return "*NODE,NSET=all\n" + repeated("#,0,0\n", count); }
};

TEST_F(ImportLimits, RefuseAFileUnread) {
  std::filesystem::resize_file(write("sparse.inp", nodes(1)), limits::mesh_file.most + 1);
  EXPECT_THAT(refusal([&] { read_mesh(path() / "sparse.inp"); }), HasSubstr(limits::mesh_file.rule()));
  std::filesystem::resize_file(path() / "sparse.inp", limits::mesh_file.most);
  EXPECT_THAT(of_mesh(nodes(1) + "*INCLUDE,INPUT=sparse.inp"), HasSubstr(limits::mesh_file.rule()));
  pretend_mebibytes("1000");
  EXPECT_THAT(refusal([&] { read_mesh(path() / "sparse.inp"); }), HasSubstr("needs about 2.0 GiB of memory"));
}

TEST_F(ImportLimits, CountInstancesBeforePlacingThem) {
  const auto deck = [&](std::size_t instances) {
    return "*PART,NAME=p\n" + nodes(20'000) + "*END PART\n" +
           repeated("*INSTANCE,NAME=i#,PART=p\n*END INSTANCE\n", instances);
  };
  EXPECT_THAT(of_mesh(deck(10'001)), HasSubstr(limits::instances.rule()));
  EXPECT_THAT(of_mesh(deck(6000)), HasSubstr(limits::nodes.rule()));
  pretend_mebibytes("1000");
  EXPECT_THAT(of_mesh(deck(4000)), HasSubstr("its mesh needs about"));
}

TEST_F(ImportLimits, StopSetsThatMultiply) {
  for (const std::string& sets :
       {"*NSET,NSET=b\n" + repeated("all\n", 200), repeated("*NSET,NSET=s#,GENERATE\n0,99999\n", 200),
        "*SURFACE,NAME=b,TYPE=NODE\n" + repeated("all\n", 200)}) {
    EXPECT_THAT(of_mesh(nodes(10'000) + sets), HasSubstr(limits::set_members.rule()));
  }
  // A curve that is in 200 groups, and whose 200 ends are one point of 200 nodes.
  const std::string ones = " 200" + repeated(" 1", 200);
  EXPECT_THAT(of_mesh("$MeshFormat\n4 0 8\n$EndMeshFormat\n$Entities\n0 1 0 0\n1 0 0 0 0 0 0" + ones + ones +
                      "\n$EndEntities\n$Nodes\n1 200\n1 0 0 200\n" + repeated("# 0 0 0\n", 200) +
                      "$EndNodes\n$Elements\n1 1\n1 2 2 1\n1 1 2 3\n$EndElements\n"),
              HasSubstr(limits::set_members.rule()));
}

TEST_F(ImportLimits, RefuseGmshCountsThatLie) {
  const std::string text = seed("gmsh/text-4.1.msh");
  EXPECT_THAT(of_mesh(changed(text, "3 4 1 4", "3 4000000000000 1 4")), HasSubstr("too short to hold"));
  EXPECT_THAT(of_mesh(changed(text, "3 4 1 4", "3 3 1 4")), HasSubstr("counts 3 nodes, and there are 4"));
  EXPECT_THAT(of_mesh(changed(text, "3 4 1 4", "3 5 1 4")), HasSubstr("counts 5 nodes, and there are 4"));
  EXPECT_THAT(of_mesh(changed(seed("gmsh/binary-2.2.msh"), bytes_of({2, 1, 2}), bytes_of({2, 2, 2}))),
              HasSubstr("a block counts more elements"));
  EXPECT_EQ(of_mesh(changed(text, "1 -1 1 -1", "1 -1 1 -9223372036854775808")), "accepted");
}

TEST_F(ImportLimits, RefuseCalculixCountsThatLie) {
  const auto header = [](int elements) { return fmt::format("    3C{:30}", elements); };
  const std::string cell = bytes_of({1, 3, 0, 1, 1, 2, 3, 4});
  const std::string binary = seed("result/binary.frd");
  EXPECT_THAT(of_result(changed(binary, cell, cell + cell)),
              HasSubstr("binary data stand outside any block"));
  EXPECT_THAT(of_result(changed(binary, header(1), header(2'000'000'000))), HasSubstr("too short to hold"));
  const std::string text = seed("result/text.frd");
  EXPECT_THAT(of_result(changed(text, header(1), header(0))), HasSubstr("outside any block"));
  EXPECT_THAT(of_result(changed(text, header(1), header(2))), HasSubstr("check the block's count"));
}

TEST_F(ImportLimits, RefuseWhatAVtuPromisesInAnyPieceOrArray) {
  const auto vtu = [](const std::string& inner) {
    return R"(<VTKFile type="UnstructuredGrid" version="0.1"><UnstructuredGrid>)" + inner +
           "</UnstructuredGrid></VTKFile>";
  };
  const auto piece = [&](const std::string& components) {
    return vtu(R"(<Piece NumberOfPoints="9000" NumberOfCells="1"><PointData><DataArray type="Float64" )"
               R"(NumberOfComponents=")" +
               components + R"("/></PointData></Piece>)");
  };
  EXPECT_THAT(of_result(vtu(R"(<Piece NumberOfPoints="0"/><Piece NumberOfPoints="9000000000"/>)")),
              HasSubstr(R"(too short to hold NumberOfPoints="9000000000")"));
  EXPECT_THAT(
      of_result(vtu(R"(<FieldData><DataArray type="Float64" NumberOfTuples="9000000000"/></FieldData>)")),
      HasSubstr("too short to hold NumberOfTuples"));
  EXPECT_THAT(of_result(piece("1001")), HasSubstr(limits::components.rule()));
  pretend_mebibytes("10");
  EXPECT_THAT(of_result(piece("1000")), HasSubstr("holding its fields needs about 69 MiB"));
}

TEST_F(ImportLimits, RefuseHeightsThatWouldFillTheMemory) {
  EXPECT_THAT(of_heights("x [um],z [um]\n0,1\n1,2\n2,1\n9000000,2\n"), HasSubstr("far closer than the rest"));
  EXPECT_THAT(of_heights(repeated("0,", 1'000'001)), HasSubstr(limits::row_cells.rule()));
  EXPECT_THAT(of_heights("x [km],z [um]\n0,1\n1e140,2\n2e140,1\n"), HasSubstr("far too large"));
  pretend_mebibytes("1");
  EXPECT_THAT(of_heights("x [um],z [um]\n" + repeated("#,1\n", 50'000)), HasSubstr("reading it needs about"));
}

TEST_F(ImportLimits, TakeNoCountOfPointsForAHeight) {
  const cases::HeightOptions units{.height = 1e-6, .spacing = 1e-6};
  EXPECT_THAT(of_heights("4.8\n30\n" + repeated("0.#\n", 30), units), HasSubstr("scan:2: 30 is the count"));
  EXPECT_EQ(of_heights(repeated("0.#\n", 30), units), "accepted");
}

}  // namespace
}  // namespace tribodamage::mesh
