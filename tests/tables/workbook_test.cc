#include "cases/input/tables/workbook.h"

#include <array>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "cases/input/tables/data_file.h"
#include "cases/input/tables/table.h"
#include "tests/tables/scan_folder.h"

namespace tribodamage::cases {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

using Workbooks = ScanFolder;

/// From each sheet's attributes and rows. Style 1 is a time, 2 a percentage, and 3 a number with a unit after
/// it.
std::string workbook(const std::vector<std::pair<std::string, std::string>>& sheets) {
  std::map<std::string, std::string> parts{
      {"xl/sharedStrings.xml",
       "<sst><si><t>t [min]</t></si><si><r><t>load</t></r><r><t> </t></r><r><t>[kN]</t></r></si></sst>"},
      {"xl/styles.xml", R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]"/>
<numFmt numFmtId="165" formatCode="[Red]0.0\ &quot;mm&quot;"/></numFmts>
<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="9"/><xf numFmtId="165"/></cellXfs></styleSheet>)"}};
  std::string list;
  std::string relations =
      R"(<Relationship Type="a/sharedStrings" Target="sharedStrings.xml"/><Relationship Type="a/styles" Target="/xl/styles.xml"/>)";
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    list += fmt::format(R"(<x:sheet {} r:id="id{}"/>)", sheets[i].first, i);
    relations += fmt::format(R"(<Relationship Id="id{0}" Type="a/worksheet" Target="s{0}.xml"/>)", i);
    parts[fmt::format("xl/s{}.xml", i)] =
        "<worksheet><sheetData>" + sheets[i].second + "</sheetData></worksheet>";
  }
  parts["xl/workbook.xml"] = "<x:workbook><x:sheets>" + list + "</x:sheets></x:workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
  return zipped(parts);
}

std::string words_cell(const std::string& text) {
  return R"(<c t="inlineStr"><is><t>)" + text + "</t></is></c>";
}

const std::string loads = "<row>" + words_cell("Rig 2 (new") + R"(</row>
<row r="3"><c r="B3" t="s"><v>0</v></c><c r="C3" t="s"><v>1</v></c></row>
<row r="4"><c r="B4"><v>0</v></c><c r="C4" s="3"><v>1.125</v></c></row>
<row r="5"><c r="B5"><f>B4+30</f><v>30</v></c><c r="C5"><v>4.0999999999999996</v></c><c r="F5" s="1"/></row>)";

Table load_table(const std::filesystem::path& file) {
  return read_table(read_table_file(file), {.unit = "N", .variables = "t"});
}

TEST_F(Workbooks, GiveTheOneSheetThatHasNumbers) {
  const Table table = load_table(write("a.xlsx", workbook({{"name='Cover'", "<row><c><v>2024</v></c></row>"},
                                                           {"name='Old' state='hidden'", loads},
                                                           {"name='Loads'", loads}})));
  EXPECT_THAT(table.knots, ElementsAre(0, 1800));
  EXPECT_THAT(table.values, ElementsAre(1125, testing::DoubleEq(4100)));
}

TEST_F(Workbooks, AskWhichOfSeveralSheets) {
  const auto file =
      write("a.xlsx", workbook({{"name='Dry'", loads}, {"name='Oil #2'", changed(loads, "1.125", "2")}}));
  EXPECT_THAT(refusal([&] { load_table(file); }), HasSubstr("Dry and Oil #2 each hold numbers"));
  EXPECT_EQ(load_table(file.string() + "#oil #2").values.at(0), 2000);
  EXPECT_THAT(refusal([&] { load_table(file.string() + "#Dyr"); }), HasSubstr("Dry"));
}

TEST_F(Workbooks, RefuseWhatIsNotTheNumberThatIsSeen) {
  const auto refusal_with = [&](const std::string& from, const std::string& to) {
    return refusal([&] { load_table(write("a.xlsx", workbook({{"name='a'", changed(loads, from, to)}}))); });
  };
  EXPECT_THAT(refusal_with(R"(r="B5")", R"(r="B5" s="1")"), HasSubstr("line 5: \"a date or time\""));
  EXPECT_THAT(refusal_with(R"(r="C5")", R"(r="C5" s="2")"), HasSubstr("line 5: \"410%\""));
  EXPECT_THAT(refusal_with("<v>30</v>", ""), HasSubstr("line 5: the formula in column 2"));
  EXPECT_THAT(refusal_with("><f>B4+30</f><v>30", " t='e'><v>#DIV/0!"), HasSubstr("line 5: \"#DIV/0!\""));
  EXPECT_THAT(refusal_with("<v>1</v>", "<v>7</v>"), HasSubstr("damaged"));
  EXPECT_THAT(refusal_with(R"(r="5")", R"(r="99999999999")"), HasSubstr("damaged"));
  EXPECT_THAT(refusal_with(R"(r="5"><c r="B5")", R"(r="900000"><c r="B5")"),
              HasSubstr(limits::table_lines.rule()));
  const std::string whole = workbook({{"name='a'", loads}});
  EXPECT_THAT(refusal([&] { load_table(write("a.xlsx", whole.substr(0, whole.size() - 30))); }),
              HasSubstr("cut short"));
  EXPECT_THAT(refusal([&] { load_table(write("a.ods", zipped({{"content.xml", ""}}))); }), HasSubstr(".ods"));
  EXPECT_THAT(
      refusal([&] {
        load_table(write("a.xlsx", workbook(std::vector(101, std::pair<std::string, std::string>()))));
      }),
      HasSubstr(limits::sheets.rule()));
}

TEST_F(Workbooks, HoldDataToFitAndHeights) {
  const auto known = std::to_array<ColumnName>({{.name = "life"}, {.name = "runout", .is_flag = true}});
  const DataFile data(
      write("a.xlsx",
            workbook(
                {{"name='a'",
                  "<row>" + words_cell("life\n[h]") + words_cell("runout") +
                      "</row><row><c><v>2</v></c></row><row><c><v>3</v></c><c t='b'><v>1</v></c></row>"}})),
      known);
  EXPECT_THAT(data.values("life", "s", positive), ElementsAre(7200, 10800));
  EXPECT_THAT(data.run_outs(), ElementsAre(false, true));

  std::string rows = "<row>" + words_cell("x [um]") + words_cell("z [um]") + "</row>";
  for (int i = 0; i < 4; ++i) {
    rows +=
        fmt::format("<row><c><v>{}</v></c>{}</row>", i, i == 2 ? "" : fmt::format("<c><v>{}</v></c>", i * i));
  }
  EXPECT_THAT(read(workbook({{"name='a'", rows}})).heights, are_micrometres({0, 1, gap, 9}));

  const auto file = write("b.xlsx", workbook({{"name='Loads'", loads}, {"name='Scan'", rows}}));
  EXPECT_THAT(refusal([&] { read_heights(file, {}); }), HasSubstr("FILE.xlsx#"));
  EXPECT_TRUE(is_instrument_file(file.string() + "#scan"));
  EXPECT_THAT(read_heights(file.string() + "#scan", {}).map.heights, are_micrometres({0, 1, gap, 9}));
}

TEST_F(Workbooks, OfSurfTestGiveTheProfileAndNotTheCurvesBesideIt) {
  std::string rows;
  for (int i = 1; i <= 4; ++i) {
    const std::string curve =
        i < 3 ? fmt::format("<c><v>{}</v></c><c><v>{}</v></c>", i, 100 - i) : "<c/><c/>";
    rows += fmt::format("<row>{0}<c/>{1}<c><v>{2}</v></c><c><v>{3}</v></c>{1}</row>",
                        i == 1 ? words_cell("Ra 3.3 um") : "<c/>", curve, 0.002 * i, i * i);
  }
  const mesh::HeightMap map = read(workbook({{"name='Certificate'", loads}, {"name='DATA'", rows}}),
                                   {.length = 1e-3, .height = 1e-6});
  EXPECT_THAT(map.heights, are_micrometres({1, 4, 9, 16}));
  EXPECT_THAT(std::vector{map.spacing_x}, are_micrometres({2}));
}

}  // namespace

}  // namespace tribodamage::cases
