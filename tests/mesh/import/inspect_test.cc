#include "cases/cli/inspect/inspect.h"

#include <cstdlib>

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include "cases/input/toml/text_file.h"
#include "tests/mesh/import/import_folder.h"

namespace tribodamage::mesh {
namespace {

using testing::HasSubstr;

const std::string triangle_vtu = R"(<VTKFile type="UnstructuredGrid"><UnstructuredGrid>
<Piece NumberOfPoints="3" NumberOfCells="1">
<Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">0 0 0 1 0 0 0 1 0</DataArray></Points>
<Cells><DataArray type="Int32" Name="connectivity" format="ascii">0 1 2</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">3</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">5</DataArray></Cells>
<PointData><DataArray type="Float32" Name="NT" format="ascii">20 nan -3</DataArray></PointData>
</Piece></UnstructuredGrid></VTKFile>)";

/// A copy of the light program, beside a script in the solver's place.
class Inspect : public ImportFolder {
 protected:
  Inspect() {
    std::filesystem::copy_file(LIGHT_PROGRAM, path() / "tribodamage");
    std::filesystem::permissions(write("tribodamage-solver", "#!/bin/sh\necho solver \"$@\"\n"),
                                 std::filesystem::perms::owner_all);
  }

  [[nodiscard]] int call(const std::string& arguments) const {
    const auto command =
        fmt::format("cd '{}' && ./tribodamage inspect {} >said.txt 2>&1", path().string(), arguments);
    const int status =
        std::system(command.c_str());  // NOLINT(bugprone-command-processor): as a user types it
    return WEXITSTATUS(status);
  }
  [[nodiscard]] std::string said() const { return cases::read_text_file(path() / "said.txt"); }
  [[nodiscard]] nlohmann::json summary() const {
    return nlohmann::json::parse(cases::read_text_file(path() / "out/summary.json"));
  }
};

TEST_F(Inspect, ListsAMeshWithItsNamesAsText) {
  write("a.inp",
        "*NODE\n1,0,0\n2,4,0\n3,0,2\n*ELEMENT,TYPE=CPE3,ELSET=a\x1B[2J\n1,1,2,3\n*NSET,NSET=foot\n1,2\n");
  ASSERT_EQ(call("a.inp --out out"), 0);
  EXPECT_THAT(said(), HasSubstr("a\uFFFD[2J"));
  EXPECT_EQ(summary()["dimension"], 2);
  EXPECT_EQ(summary()["cell_kinds"]["triangle3"], 1);
  EXPECT_EQ(summary()["extent"]["max"][0], 4);
  EXPECT_EQ(summary()["surfaces"]["foot"], 1);
  EXPECT_EQ(call("a.inp --out out"), 2);
  EXPECT_EQ(call("a.inp --out out --force"), 0);
  EXPECT_EQ(call("a.inp --from 1mm"), 2);
}

TEST_F(Inspect, GivesTheRoughnessOfARange) {
  write("a.csv", "0,90\n1,1\n2,-1\n3,-1\n4,1\n5,-70\n");
  EXPECT_EQ(call("a.csv"), 2);
  EXPECT_THAT(said(), HasSubstr("--length-unit"));
  ASSERT_EQ(call("a.csv --length-unit mm --height-unit nm --from 1mm --to 4000um --out out"), 0);
  EXPECT_NEAR(summary()["ra"].get<double>(), 1e-9, 1e-18);
  EXPECT_THAT(said(), testing::ContainsRegex("Rq +1 nm"));
}

TEST_F(Inspect, HandsVtkFilesToTheSolver) {
  const auto file = write("a.vtu", triangle_vtu);
  EXPECT_EQ(call("a.vtu"), 0);
  EXPECT_EQ(said(), "solver inspect a.vtu\n");
  testing::internal::CaptureStdout();
  cases::inspect_with_vtk({.inspect = {.file = file}, .out = path() / "out"});
  EXPECT_THAT(testing::internal::GetCapturedStdout(), HasSubstr("on points, -3 to 20; 1 value missing"));
  EXPECT_EQ(summary()["fields"][0]["max"][0], 20);
}

}  // namespace
}  // namespace tribodamage::mesh
