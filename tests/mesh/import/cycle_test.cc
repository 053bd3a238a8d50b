// What a case takes from a result: its steps, its region and surface, and its pieces.

#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "cases/run/given_fields.h"
#include "mesh/import/fields/read_fields.h"
#include "tests/mesh/import/import_folder.h"

namespace tribodamage::mesh {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

struct Increment {
  int step;
  double time;
  double stress;
  bool is_complex_mode = false;
};

/// One quadrilateral or hexahedron, with the even scalar S.
std::string frd_of(const std::vector<Increment>& increments,
                   const std::vector<Point>& nodes = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}) {
  std::string text = fmt::format("    1C\n    2C{:30}{:38}\n", nodes.size(), 1);
  std::string numbers;
  for (int number = 1; const auto& [x, y, z] : nodes) {
    text += fmt::format(" -1{:10}{:12.5E}{:12.5E}{:12.5E}\n", number, x, y, z);
    numbers += fmt::format("{:10}", number++);
  }
  text += fmt::format(" -3\n    3C{:30}{:38}\n -1{:10}{:5}{:5}{:5}\n -2{}\n -3\n", 1, 1, 1,
                      nodes.size() == 4 ? 9 : 1, 0, 1, numbers);
  for (int frame = 1; const auto& [step, time, stress, is_complex_mode] : increments) {
    text += fmt::format("    1PSTEP{:26}{:12}{:12}\n{}", frame, 1, step,
                        is_complex_mode ? "    1PMODE     1\n" : "");
    text += fmt::format("  100CL  101{:12.5E}{:12}{:22}{:5}{:12}\n -4  S       {:5}    1\n -5  S\n", time,
                        nodes.size(), is_complex_mode ? 3 : 0, frame, 1, 1);
    for (std::size_t node = 1; node <= nodes.size(); ++node) {
      text += fmt::format(" -1{:10}{:12.5E}\n", node, stress);
    }
    text += " -3\n";
    ++frame;
  }
  return text + " 9999\n";
}

struct Square {
  double x;
  double y;
  double size = 1;
  int label = 0;
  double jump = 0;  ///< added to the field
};

/// Squares with points of their own. S is x + 10 on points, and the array `labels` is on cells.
std::string piece_of(const std::vector<Square>& squares, const std::string& labels = "material") {
  std::string points;
  std::string field;
  std::string connectivity;
  std::string offsets;
  std::string types;
  std::string values;
  for (int count = 0; const auto& [x, y, size, label, jump] : squares) {
    for (const auto& [right, up] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
      points += fmt::format("{} {} 0 ", x + (right * size), y + (up * size));
      field += fmt::format("{} ", x + (right * size) + 10 + jump);
      connectivity += fmt::format("{} ", count++);
    }
    offsets += fmt::format("{} ", count);
    types += "9 ";
    values += fmt::format("{} ", label);
  }
  const auto array = [](const char* type, const std::string& name, const std::string& numbers) {
    return fmt::format(
        R"(<DataArray type="{}" Name="{}" NumberOfComponents="{}" format="ascii">{}</DataArray>)", type, name,
        name == "Points" ? 3 : 1, numbers);
  };
  return fmt::format(
      R"(<Piece NumberOfPoints="{}" NumberOfCells="{}"><Points>{}</Points><Cells>{}{}{}</Cells>)"
      "<PointData>{}</PointData><CellData>{}</CellData></Piece>",
      4 * squares.size(), squares.size(), array("Float64", "Points", points),
      array("Int32", "connectivity", connectivity), array("Int32", "offsets", offsets),
      array("UInt8", "types", types), array("Float64", "S", field), array("UInt8", labels, values));
}

std::string vtu_of(const std::string& pieces) {
  return R"(<VTKFile type="UnstructuredGrid" version="0.1"><UnstructuredGrid>)" + pieces +
         "</UnstructuredGrid></VTKFile>";
}

using History = std::vector<std::pair<double, double>>;

History history_of(const ImportedFields& fields) {
  History history;
  for (const ImportedInstant& instant : fields.instants) {
    history.emplace_back(instant.time, instant.stress.at(0));
  }
  return history;
}

template <typename Warnings>
std::vector<std::string> codes_of(const Warnings& warnings) {
  std::vector<std::string> codes(warnings.size());
  std::ranges::transform(warnings, codes.begin(), [](const auto& warning) { return warning.code; });
  return codes;
}

/// Of the facets of a plane mesh.
double length_of(const Facets& facets, const ImportedMesh& mesh) {
  double length = 0;
  for (const auto& ends : facets) {
    length += std::hypot(mesh.nodes[ends[0]][0] - mesh.nodes[ends[1]][0],
                         mesh.nodes[ends[0]][1] - mesh.nodes[ends[1]][1]);
  }
  return length;
}

class Cycle : public ImportFolder {
 protected:
  FieldCycle read(const std::string& bytes, FieldChoice choice = {}) {
    choice.stress = {"S"};
    return read_cycle(write("result", bytes), choice);
  }

  /// A case whose body has `keys`, with its fields loaded.
  cases::Case case_with(const std::string& geometry, const std::string& keys) {
    cases::Case given = cases::read_case(
        write("case.toml",
              fmt::format(R"(format = 1
model = {{ geometry = "{}"{} }}
materials.steel = {{ youngs_modulus = "200 GPa", poissons_ratio = 0.3 }}
motion = {{ kind = "static", period = "8 s" }}
[bodies.b]
material = "steel"
{})",
                          geometry, geometry == "plane_strain" ? R"(, thickness = "1 mm")" : "", keys)));
    cases::load_given_fields(given);
    return given;
  }
  cases::Case case_on(const std::string& geometry, const std::string& bytes, const std::string& more = "") {
    write("result", bytes);
    return case_with(
        geometry,
        R"(fields = { file = "result", length_unit = "m", stress = "S", stress_unit = "Pa")" + more + " }");
  }
};

TEST_F(Cycle, RestoresTheFrameAtTheStartOfACalculixStep) {
  const auto pulse = read(frd_of({{1, 0.75, 500}, {1, 1, 0}}));
  EXPECT_EQ(history_of(pulse.fields), (History{{0, 0}, {0.75, 500}, {1, 0}}));
  EXPECT_THAT(pulse.warnings, IsEmpty());
  const auto seated = read(frd_of({{1, 4, 900}, {1, 5, 50}, {2, 5.25, 500}, {2, 6, 50}, {3, 7, 0}}),
                           {.from_step = 2, .to_step = 2});
  EXPECT_EQ(history_of(seated.fields), (History{{5, 50}, {5.25, 500}, {6, 50}}));
  EXPECT_THAT(seated.warnings, IsEmpty());
}

TEST_F(Cycle, ClosesOnlyASeriesThatIsOpen) {
  const auto open = read(frd_of({{1, 1, 500}, {2, 2, 50}}));
  EXPECT_EQ(history_of(open.fields), (History{{0, 50}, {1, 500}, {2, 50}}));
  EXPECT_THAT(open.warnings.at(0).message, HasSubstr("in 50 % of the period"));
  EXPECT_EQ(history_of(read(frd_of({{1, 1, 500}, {2, 2, 0}, {3, 3, 490}})).fields),
            (History{{1, 500}, {2, 0}, {3, 490}}));
  EXPECT_EQ(history_of(read(frd_of({{1, 1, 500}})).fields), (History{{1, 500}}));

  std::string sets;
  for (const int time : {2, 3, 5, 6}) {
    write(fmt::format("{}.vtu", time), vtu_of(piece_of({{.x = 0, .y = 0, .jump = 1.0 * time}})));
    sets += fmt::format(R"(<DataSet timestep="{0}" file="{0}.vtu"/>)", time);
  }
  const auto ramp =
      read(R"(<VTKFile type="Collection"><Collection>)" + sets + "</Collection></VTKFile>", {.from_step = 2});
  EXPECT_EQ(history_of(ramp.fields), (History{{1, 16}, {3, 13}, {5, 15}, {6, 16}}));
  EXPECT_THAT(codes_of(ramp.warnings), ElementsAre("open_cycle"));
}

TEST_F(Cycle, LeavesOutComplexModes) {
  const std::string bytes = frd_of({{1, 1, 500}, {2, 6421, 9e9, true}, {2, 6751, 9e9, true}});
  const auto cycle = read(bytes);
  EXPECT_EQ(history_of(cycle.fields), (History{{1, 500}}));
  EXPECT_THAT(codes_of(cycle.warnings), ElementsAre("skipped_steps"));
  EXPECT_THAT(read(bytes, {.to_step = 1}).warnings, IsEmpty());
  EXPECT_THAT(refusal([&] { read(bytes, {.from_step = 2}); }), HasSubstr("no chosen step"));
  EXPECT_THAT(refusal([&] { read(bytes, {.to_step = 3}); }),
              StartsWith("[to_step] the file's results end with step 2"));
}

TEST_F(Cycle, JoinsPiecesWithoutTheirGhosts) {
  const std::string left = piece_of({{0, 0}, {1, 0, 1, 1, 99}}, "vtkGhostType");
  const std::string right = piece_of({{0, 0, 1, 1, 99}, {1, 0}}, "vtkGhostType");
  write("p/0.vtu", vtu_of(left));
  write("p/1.vtu", vtu_of(right));
  write("p/2.vtu", vtu_of(piece_of({})));
  const std::string pvtu = R"(<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid GhostLevel="1"><PPoints/>
    <Piece Source="p/0.vtu"/><Piece Source="p/2.vtu"/><Piece Source="p/1.vtu"/></PUnstructuredGrid></VTKFile>)";
  write("a.pvtu", pvtu);
  const auto series = [](const std::string& sets) {
    return R"(<VTKFile type="Collection"><Collection>)" + sets + "</Collection></VTKFile>";
  };
  for (const std::string& bytes :
       {vtu_of(left + right), pvtu, series(R"(<DataSet file="a.pvtu"/>)"),
        series(R"(<DataSet part="0" file="p/0.vtu"/><DataSet part="1" file="p/1.vtu"/>)"),
        vtu_of(piece_of({{0, 0}, {1 + 1e-7, 0}, {0, 0}}))}) {
    const auto cycle = read(bytes);
    EXPECT_EQ(cycle.fields.mesh.cells.size(), 2U) << bytes;
    ASSERT_EQ(cycle.fields.mesh.nodes.size(), 6U);
    for (std::size_t node = 0; node < 6; ++node) {
      EXPECT_NEAR(cycle.fields.instants.at(0).stress[node], cycle.fields.mesh.nodes[node][0] + 10, 1e-6);
    }
    EXPECT_THAT(cycle.warnings, IsEmpty());
  }
  EXPECT_THAT(codes_of(read(vtu_of(left)).warnings), ElementsAre("one_piece"));
  EXPECT_THAT(refusal([&] { read(pvtu.substr(0, pvtu.size() - 60)); }), HasSubstr("write"));
  std::filesystem::remove(path() / "p/1.vtu");
  EXPECT_THAT(refusal([&] { read(pvtu); }), HasSubstr("1.vtu"));
}

TEST_F(Cycle, SaysWhenMergedPointsDisagree) {
  const std::string bytes = vtu_of(piece_of({{0, 0}, {1, 0, 1, 0, 4}}));
  const auto merged = read(bytes);
  EXPECT_THAT(merged.fields.instants.at(0).stress, ElementsAre(10, 13, 13, 10, 16, 16));
  EXPECT_THAT(codes_of(merged.warnings), ElementsAre("merged_points"));
  EXPECT_THAT(read(bytes, {.merge_points = true}).warnings, IsEmpty());
  EXPECT_EQ(read(bytes, {.merge_points = false}).fields.mesh.nodes.size(), 8U);
}

TEST_F(Cycle, TakesNoCutAndNoRefinementForASurface) {
  const auto cut = read(vtu_of(piece_of({{0, 0, 1, 1, 7}, {1, 0, 1, 2}})), {.region = "material=2"});
  EXPECT_THAT(cut.fields.instants.at(0).stress, testing::UnorderedElementsAre(11, 11, 12, 12));
  EXPECT_EQ(length_of(cut.working_surface, cut.fields.mesh), 3);
  const auto refined = read(vtu_of(piece_of({{0, 0, 2}, {2, 0}, {2, 1}})));
  EXPECT_EQ(length_of(refined.working_surface, refined.fields.mesh), 10);
  EXPECT_THAT(refusal([&] {
                read(vtu_of(piece_of({{0, 0}})), {.region = "steel"});
              }),
              AllOf(StartsWith("[region]"), HasSubstr("material=0")));
}

TEST_F(Cycle, GivesTheBodyItsStepsAndItsWorkingSurface) {
  const auto given = case_on("plane_strain", frd_of({{1, 1, 900}, {2, 1.25, 500}, {2, 2, 0}}),
                             R"(, from_step = 2, working_surface = "top")");
  const Shape& shape = given.problem.bodies.at(0).shape;
  EXPECT_EQ(history_of(*shape.imported->fields), (History{{0, 0}, {2, 500}, {8, 0}}));
  EXPECT_EQ(shape.imported->faces.at(shape.near_face()), (Facets{{2, 3}}));
  const auto corner = read(vtu_of(piece_of({{0, 0}, {1, 0}, {0, 1}})), {.working_surface = {"rest", "top"}});
  EXPECT_EQ(length_of(corner.working_surface, corner.fields.mesh), 3);
  EXPECT_THAT(refusal([&] {
                case_on("plane_strain", frd_of({{1, 1, 9}}), R"(, working_surface = "up")");
              }),
              StartsWith("[bodies.b.fields.working_surface]"));
  EXPECT_THAT(refusal([&] { case_on("plane_strain", "", ", from_step = 2, to_step = 1"); }),
              HasSubstr("before from_step"));
}

TEST_F(Cycle, RefusesCalculixsWedgeForTheRing) {
  const auto sector = [](double degrees) {
    std::vector<Point> nodes;
    for (const double angle : {-degrees * std::numbers::pi / 360, degrees * std::numbers::pi / 360}) {
      for (const auto& [radius, y] : {std::pair(10., 0.), {11, 0}, {11, 1}, {10, 1}}) {
        nodes.push_back({radius * std::cos(angle), y, radius * std::sin(angle)});
      }
    }
    return frd_of({{1, 1, 500}}, nodes);
  };
  for (const char* geometry : {"3d", "axisymmetric"}) {
    EXPECT_THAT(refusal([&] { case_on(geometry, sector(2)); }),
                AllOf(HasSubstr("wedge"), HasSubstr("OUTPUT=2D")));
  }
  EXPECT_THAT(case_on("3d", sector(3)).warnings, IsEmpty());
  EXPECT_THAT(refusal([&] { case_on("plane_strain", sector(3)); }), HasSubstr("OUTPUT=2D"));
}

TEST_F(Cycle, WarnsOfCellsThatAreForAnotherModel) {
  const auto warnings = [&](const std::string& type, const std::string& geometry) {
    write("a.inp", "*NODE\n1,1,0\n2,2,0\n3,2,1\n4,1,1\n*ELEMENT,TYPE=" + type + "\n1,1,2,3,4\n");
    std::string text;
    for (const auto& warning :
         case_with(geometry,
                   "mesh = \"a.inp\"\nlength_unit = \"mm\"\n[[boundaries]]\nbody = \"b\"\n"
                   "on = \"bottom\"\nfix = [\"x\", \"y\"]")
             .warnings) {
      text += warning.message;
    }
    return text;
  };
  EXPECT_THAT(warnings("CAX4", "plane_strain"), HasSubstr("CAX4 cells are axisymmetric"));
  EXPECT_THAT(warnings("CPS4R", "plane_strain"), HasSubstr("CPS4R cells are for plane stress"));
  EXPECT_THAT(warnings("CPE4", "axisymmetric"), HasSubstr("CPE4 cells are for plane strain"));
  EXPECT_EQ(warnings("CAX4", "axisymmetric") + warnings("CPE4", "plane_strain"), "");
}

}  // namespace
}  // namespace tribodamage::mesh
