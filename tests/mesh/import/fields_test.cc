#include <numeric>

#include <fmt/core.h>
#include <vtk_exodusII.h>

#include "mesh/import/fields/read_fields.h"
#include "tests/mesh/import/import_folder.h"

namespace tribodamage::mesh {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

const std::string upright_first = "01 12 23 30 04 15 26 37 45 56 67 74";
const std::string upright_first_of_wedge = "01 12 20 03 14 25 34 45 53";

std::string array(const std::string& name, int components, const std::string& values,
                  const std::string& more = "") {
  return fmt::format(
      R"(<DataArray type="Float64" Name="{}" NumberOfComponents="{}" {} format="ascii">{}</DataArray>)", name,
      components, more, values);
}

/// A boundary line, and then a triangle. The first point is unused.
std::string vtu(const std::string& on_cells, const std::string& on_points = "") {
  return fmt::format(R"(<VTKFile type="UnstructuredGrid" version="0.1"><UnstructuredGrid>
<Piece NumberOfPoints="4" NumberOfCells="2"><Points>{}</Points><Cells>
<DataArray type="Int64" Name="connectivity" format="ascii">1 2 1 2 3</DataArray>
<DataArray type="Int64" Name="offsets" format="ascii">2 5</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">3 5</DataArray></Cells>
<CellData>{}</CellData><PointData>{}</PointData></Piece></UnstructuredGrid></VTKFile>)",
                     array("Points", 3, "9 9 9 0 0 0 1 0 0 0 1 0"), on_cells, on_points);
}

std::string tensor(int components, const std::string& values, const std::string& names = "") {
  return vtu(array("S", components, values + " " + values, names));
}

/// One cell. Its first step has stress, its second only temperature, and its third is a vibration mode.
std::string frd(int type, const std::vector<Point>& nodes, bool is_binary) {
  const auto count = std::ssize(nodes);
  const std::string end = is_binary ? "" : " -3\n";
  std::string text = fmt::format("    1C\n    1UMAT    1STEEL\n    2C{:30}{:38}\n", count, is_binary ? 3 : 1);
  std::string numbers;
  for (int i = 1; i <= count; ++i) {
    const auto [x, y, z] = nodes[i - 1];
    text += is_binary ? bytes_of({i}) + bytes_of({x, y, z})
                      : fmt::format(" -1{:10}{:12.5E}{:12.5E}{:12.5E}\n", i, x, y, z);
    numbers += is_binary ? bytes_of({i}) : fmt::format("{}{:10}", i % 10 == 1 ? "\n -2" : "", i);
  }
  text += fmt::format("{}    3C{:30}{:38}\n", end, 1, is_binary ? 2 : 1);
  text += is_binary ? bytes_of({1, type, 0, 1}) + numbers
                    : fmt::format(" -1{:10}{:5}{:5}{:5}{}\n -3\n", 1, type, 0, 1, numbers);
  const auto add = [&](int step, const std::string& name, const std::vector<std::string>& components) {
    text += fmt::format("  100CL  101{:12.5E}{:12}{:22}{:5}{:12}\n -4  {:8}{:5}    1\n", 0.5 * step, count,
                        step == 3 ? 2 : 0, step, is_binary ? 2 : 1, name, components.size() + 1);
    for (const auto& component : components) {
      text += fmt::format(" -5  {:8}    1    4    1    1\n", component);
    }
    text += " -5  ALL         1    2    0    0    1ALL\n";
    for (int i = 1; i <= count; ++i) {
      text += is_binary ? bytes_of({i}) : fmt::format(" -1{:10}", i);
      for (int k = 1; k <= std::ssize(components); ++k) {
        text += is_binary ? bytes_of({static_cast<float>(-k * i)}) : fmt::format("{:12.5E}", -1.0 * k * i);
      }
      text += is_binary ? "" : "\n";
    }
    text += end;
  };
  for (const int step : {1, 2, 3}) {
    add(step, "NDTEMP", {"T"});
    if (step != 2) {
      add(step, "STRESS", {"SXX", "SYY", "SZZ", "SXY", "SYZ", "SZX"});
    }
  }
  return text + " 9999\n";
}

/// One cell, with the stress's components stored as xx, xy, xz, yy, yz, zz at the times 1 and 2.
void write_exodus(const std::filesystem::path& file, const char* type, const std::vector<Point>& nodes,
                  int mode = 0) {
  int word = sizeof(double);
  const int id = ex_create(file.c_str(), EX_CLOBBER | mode, &word, &word);
  const auto count = std::ssize(nodes);
  ex_put_init(id, "", 3, count, 1, 1, 0, 0);
  std::array<std::vector<double>, 3> coordinates;
  for (std::size_t i = 0; i < 3 * nodes.size(); ++i) {
    coordinates.at(i % 3).push_back(nodes[i / 3].at(i % 3));
  }
  ex_put_coord(id, coordinates[0].data(), coordinates[1].data(), coordinates[2].data());
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 1);
  ex_put_block(id, EX_ELEM_BLOCK, 7, type, 1, count, 0, 0, 0);
  ex_put_conn(id, EX_ELEM_BLOCK, 7, numbers.data(), nullptr, nullptr);
  ex_put_variable_param(id, EX_NODAL, 1);
  ex_put_variable_name(id, EX_NODAL, 1, "temp");
  ex_put_variable_param(id, EX_ELEM_BLOCK, 6);
  int variable = 0;
  for (const char* name : {"s_xx", "s_xy", "s_xz", "s_yy", "s_yz", "s_zz"}) {
    ex_put_variable_name(id, EX_ELEM_BLOCK, ++variable, name);
  }
  for (const int step : {1, 2}) {
    const double time = step;
    ex_put_time(id, step, &time);
    ex_put_var(id, step, EX_NODAL, 1, 1, count, coordinates[0].data());
    for (variable = 1; variable <= 6; ++variable) {
      const double value = step * variable;
      ex_put_var(id, step, EX_ELEM_BLOCK, variable, 7, 1, &value);
    }
  }
  ex_close(id);
}

class Fields : public ImportFolder {
 protected:
  ImportedFields read(const std::string& bytes, const FieldChoice& choice = {.stress = {"S"}}) {
    return read_fields(write("result", bytes), choice);
  }
  std::vector<double> stress(const std::string& bytes, const FieldChoice& choice = {.stress = {"S"}}) {
    return read(bytes, choice).instants.at(0).stress;
  }
  std::string refusal_of(const std::string& bytes, const FieldChoice& choice = {.stress = {"S"}}) {
    return refusal([&] { read(bytes, choice); });
  }

  const std::string ten_names =
      R"(ComponentName0="XX" ComponentName1="YY" ComponentName2="ZZ" ComponentName3="XY"
      ComponentName4="ZX" ComponentName5="YZ" ComponentName6="Mises" ComponentName7="Min Principal")";
};

TEST_F(Fields, DropsLinesAndUnusedPoints) {
  const auto fields =
      read(vtu(array("S", 1, "7 8"), array("T", 1, "nan 1 2 3")), {.stress = {"s"}, .temperature = "T"});
  EXPECT_TRUE(fields.stress_is_scalar && fields.stress_is_on_cells && !fields.temperature_is_on_cells);
  EXPECT_EQ(fields.mesh.nodes, (std::vector<Point>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}));
  EXPECT_THAT(fields.mesh.cells.at(0).nodes, ElementsAre(0, 1, 2));
  EXPECT_THAT(fields.instants.at(0).stress, ElementsAre(8));
  EXPECT_THAT(fields.instants.at(0).temperature, ElementsAre(1, 2, 3));
}

TEST_F(Fields, OrdersComponentsByWhatSettlesThem) {
  const std::vector<double> whole{1, 2, 3, 4, 5, 6};
  const std::vector<double> plane{1, 2, 3, 4, 0, 0};
  EXPECT_EQ(stress(tensor(9, "1 4 6 4 2 5 6 5 3")), whole);
  EXPECT_EQ(stress(tensor(10, "1 2 3 4 6 5 9 9 9 9", ten_names)), whole);
  EXPECT_EQ(
      stress(tensor(6, "1 2 3 5 6 4"), {.stress = {"S"}, .components = {"xx", "yy", "zz", "yz", "zx", "xy"}}),
      whole);
  EXPECT_EQ(stress(tensor(4, "1 2 4 3"), {.stress = {"S"}, .components = {"xx", "yy", "xy", "zz"}}), plane);
  EXPECT_EQ(stress(vtu(array("S11", 1, "0 1") + array("S22", 1, "0 2") + array("S33", 1, "0 3") +
                       array("S12", 1, "0 4")),
                   {.stress = {"S12", "S33", "S22", "S11"}}),
            plane);
}

TEST_F(Fields, NeverGuessesAnOrder) {
  EXPECT_THAT(refusal_of(tensor(6, "1 2 3 4 5 6")), StartsWith("[components] the file does not settle"));
  EXPECT_THAT(refusal_of(tensor(4, "1 2 3 4")), StartsWith("[components]"));
  EXPECT_THAT(refusal_of(tensor(3, "1 2 3")), StartsWith("[stress]"));
  EXPECT_THAT(refusal_of(tensor(9, "1 2 3 4 5 6 4 5 6")), HasSubstr("not symmetric"));
  EXPECT_THAT(refusal_of(tensor(4, "1 2 2 4"), {.stress = {"S"}, .components = {"xx", "xy", "yx", "yy"}}),
              HasSubstr("zz is missing"));
  EXPECT_THAT(
      refusal_of(tensor(10, "1 2 3 4 6 5 9 9 9 9", ten_names),
                 {.stress = {"S"}, .components = {"xx", "yy", "zz", "xy", "yz", "xz", "-", "-", "-", "-"}}),
      HasSubstr("names them otherwise"));
}

TEST_F(Fields, RefusesWithTheCauseAndKeepsVtkQuiet) {
  const std::string good = tensor(1, "5");
  testing::internal::CaptureStderr();
  EXPECT_THAT(refusal_of(good, {.stress = {"Mises"}}),
              AllOf(StartsWith("[stress]"), HasSubstr(R"(has "S")")));
  EXPECT_THAT(refusal_of(good, {.stress = {"S"}, .temperature = "NT"}), StartsWith("[temperature]"));
  EXPECT_THAT(refusal_of(tensor(1, "inf ")), AllOf(StartsWith("[]"), HasSubstr("not finite")));
  EXPECT_THAT(refusal_of(good.substr(0, good.size() - 60)), HasSubstr("VTK cannot read it"));
  EXPECT_THAT(refusal_of(vtu(array("S", 1, "5"))), HasSubstr("VTK cannot read it"));
  EXPECT_THAT(refusal_of(changed(good, R"(Points="4")", R"(Points="4000000000")")), HasSubstr("too short"));
  EXPECT_THAT(refusal_of(changed(good, "1 2 1 2 3", "1 2 1 2 4")), HasSubstr("uses point 4"));
  EXPECT_THAT(refusal_of(changed(good, ">3 5<", ">3 14<")), HasSubstr("Pyramid"));
  const std::string twice = vtu(array("S", 1, "7 8"), array("S", 1, "0 1 2 3"));
  EXPECT_THAT(refusal_of(twice), HasSubstr("cells:S"));
  EXPECT_THAT(stress(twice, {.stress = {"points:S"}}), ElementsAre(1, 2, 3));
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST_F(Fields, ReadsASeriesOnOneMesh) {
  const std::string series = R"(<VTKFile type="Collection"><Collection><DataSet timestep="2" file="b.vtu"/>
      <DataSet timestep="0.5" file="в/a.vtu"/></Collection></VTKFile>)";
  write("в/a.vtu", tensor(1, "1"));
  write("b.vtu", tensor(1, "2"));
  const auto instants = read(series).instants;
  ASSERT_EQ(instants.size(), 2U);
  EXPECT_EQ(instants[0].time, 0.5);
  EXPECT_THAT(instants[1].stress, ElementsAre(2));
  EXPECT_THAT(refusal_of(changed(series, "0.5", "2")), HasSubstr("two data sets"));
  write("b.vtu", vtu(array("other", 1, "1 1")));
  EXPECT_THAT(refusal_of(series), HasSubstr("time 2 lacks"));
  write("b.vtu", changed(tensor(1, "2"), "0 1 0<", "0 1.01 0<"));
  EXPECT_THAT(refusal_of(series), HasSubstr("differs"));
}

TEST_F(Fields, ReadsCalculixStepsThatHaveTheStress) {
  const FieldChoice choice{.stress = {"STRESS"}, .temperature = "NDTEMP"};
  for (const bool is_binary : {false, true}) {
    const std::string bytes = frd(4, unit_cell(CellType::hexahedron20, upright_first), is_binary);
    const auto fields = read(bytes, choice);
    expect_vtk_order(fields.mesh, CellType::hexahedron20);
    EXPECT_THAT(fields.mesh.regions.at("STEEL"), ElementsAre(0));
    ASSERT_EQ(fields.instants.size(), 1U);
    EXPECT_THAT(fields.skipped_times, ElementsAre(1, 1.5));
    const auto& values = fields.instants[0].stress;
    EXPECT_THAT(std::vector(values.begin() + 6, values.begin() + 12), ElementsAre(-2, -4, -6, -8, -10, -12));
    EXPECT_EQ(fields.instants[0].temperature.at(19), -20);
    EXPECT_THAT(refusal_of(bytes.substr(0, bytes.size() - 6), choice), HasSubstr("ends too early"));
    expect_vtk_order(
        read(frd(5, unit_cell(CellType::wedge15, upright_first_of_wedge), is_binary), choice).mesh,
        CellType::wedge15);
  }
}

TEST_F(Fields, ReadsExodusByTheNamesOfItsVariables) {
  const auto file = path() / "out.e";
  for (const auto& [name, type, further] : std::vector<std::tuple<const char*, CellType, std::string>>{
           {"TETRA10", CellType::tetrahedron10, "01 12 20 03 13 23"},
           {"HEX20", CellType::hexahedron20, upright_first},
           {"HEX27", CellType::hexahedron27, upright_first + " 06 0123 4567 0374 1265 0154 2376"},
           {"WEDGE", CellType::wedge15, upright_first_of_wedge},
           {"wedge18", CellType::wedge18, upright_first_of_wedge + " 0143 1254 2035"}}) {
    write_exodus(file, name, unit_cell(type, further));
    const auto fields = read_fields(
        file, {.stress = {"s_xx", "s_xy", "s_xz", "s_yy", "s_yz", "s_zz"}, .temperature = "temp"});
    expect_vtk_order(fields.mesh, type);
    EXPECT_THAT(fields.mesh.regions.at("7"), ElementsAre(0));
    EXPECT_EQ(fields.instants.at(1).time, 2);
    EXPECT_THAT(fields.instants.at(1).stress, ElementsAre(2, 8, 12, 4, 10, 6));
    EXPECT_EQ(fields.instants.at(1).temperature.at(1), 1);
  }
  for (const int mode : {EX_NORMAL_MODEL, EX_64BIT_DATA, EX_NETCDF4}) {
    write_exodus(file, "HEX20", unit_cell(CellType::hexahedron20, upright_first), mode);
    EXPECT_THAT(read_fields(file, {.stress = {"s_zz"}}).instants.at(1).stress, ElementsAre(12));
  }
  write_exodus(file, "HEX20", unit_cell(CellType::hexahedron20, "01 12 23 30 45 56 67 74 04 15 26 37"));
  EXPECT_THAT(refusal([&] { read_fields(file, {.stress = {"s_zz"}}); }), HasSubstr("far from its edge"));
  std::filesystem::resize_file(file, std::filesystem::file_size(file) - 24);
  EXPECT_THAT(refusal([&] { read_fields(file, {.stress = {"s_zz"}}); }), HasSubstr("cut short"));
}

}  // namespace
}  // namespace tribodamage::mesh
