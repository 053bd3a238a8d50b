#include "cases/input/tables/table.h"

#include <string>
#include <utility>
#include <vector>

#include <gmock/gmock.h>

#include "cases/input/schema/schema.h"
#include "cases/input/sections/case_keys.h"
#include "cases/input/toml/text_file.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

using namespace std::string_literals;
using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Table load_table(const std::string& bytes) {
  return read_table(decode_text(bytes), *find_key("contact.normal_load", all_keys()));
}

Table friction_table(const std::string& text) {
  return read_table(text, *find_key("contact.friction", all_keys()));
}

TEST(Table, ReadsTheSameFromEveryLayout) {
  for (const auto* bytes :
       {"t [s],load [kN]\n0,1.5\n2.5,1.25\n", "t [s];load [kN]\r\n0;1,5\r\n2,5;1,250\r\n",
        "t (s)\tload (kN)\r0\t1,5\r2,5\t1,25", "t [s]   normal load [kN]\n  0  1.5\n  2.5  1.25\n",
        "t [s] load [kN]\n0 1,5\n2,5 1,25\n", "\xEF\xBB\xBFTime [ms], F [N]\n0, 1500\n2500, 1250\n",
        "T [S],LOAD [KN],\n\n0,1.5,\n,,\n2.5,1.250,\n",
        "Rig 4, second test\n2024\n\nt,load\ns,kN\n0,1.5\n2.5,1.25\n",
        "Rig 4, second test\nt [s],load [kN]\n0,1.5\n2.5,1.25\n", "t load\n[s] [kN]\n0 1.5\n2.5 1.25\n",
        "sep=;\n;t, s;F, N\n;0;1\u00A0500\n;2,5;1 250\n",
        "\"t [s]\",\"load [kN]\"\n\"0\",\"1,5\"\n\"2,5\",\"1,25\"\n",
        "# t/s load/kN\n0 1.5\n# a note\n2.5 1.25\n", "t [s],load [kN]\n2.5,1.25\n0,1.5\n",
        "\"t\n[s]\";\"normal\nload\n[kN]\"\n0;1,5\n2,5;1,25\n",
        "Bar 1/2\" wide\nt [s],\"load [kN]\"\n0,1.5\n2.5,1.25\n",
        "t [s] load [kN]\n----- ---------\n0 1.5\n2.5 1.25\n", "t [\xF1];F [\xEA\xCD]\n0;1,5\n2,5;1,25\n"}) {
    SCOPED_TRACE(bytes);
    const Table table = load_table(bytes);
    EXPECT_EQ(table.variable.name, "t");
    EXPECT_THAT(table.knots, ElementsAre(0, DoubleEq(2.5)));
    EXPECT_THAT(table.values, ElementsAre(DoubleEq(1500), DoubleEq(1250)));
  }
}

TEST(Table, TellsTimeFromTemperatureByTheUnit) {
  const Table table = friction_table("t [°C],friction\n−20,0.1\n100,0.3\n");
  EXPECT_EQ(table.variable.name, "T");
  EXPECT_THAT(table.knots, ElementsAre(DoubleEq(253.15), DoubleEq(373.15)));
}

TEST(Table, TakesPureNumbersAndPercent) {
  EXPECT_THAT(friction_table("Cycle [-],mu [-]\n0,0.1\n9,0.2\n").values, ElementsAre(0.1, 0.2));
  EXPECT_THAT(friction_table("cycle,friction\ncycles,%\n0,1\n9,2\n").values,
              ElementsAre(DoubleEq(0.01), DoubleEq(0.02)));
  EXPECT_THAT(friction_table("cycle,friction %\n0,1\n9,2\n").values,
              ElementsAre(DoubleEq(0.01), DoubleEq(0.02)));
}

TEST(Table, IsLinearBetweenRowsAndHeldPastTheEnds) {
  const auto function = load_table("cycle,load [N]\n10,100\n20,300\n40,0\n").function();
  for (const auto& [cycle, load] :
       {std::pair{0, 100}, {10, 100}, {15, 200}, {20, 300}, {30, 150}, {40, 0}, {99, 0}}) {
    EXPECT_DOUBLE_EQ(function.evaluate({.cycle = static_cast<double>(cycle)}), load);
  }
  EXPECT_THAT(function.knots, ElementsAre(10, 20, 40));
}

TEST(Table, MayEndInAClosingLine) {
  EXPECT_THAT(load_table("t [s],F [N]\n0,1\n1,2\nEnd of test\n").values, testing::ElementsAre(1, 2));
}

TEST(Table, RefusesWithTheLineAndTheCause) {
  const std::vector<std::pair<std::string, const char*>> tables{
      {"", "no row of just 2 numbers"},
      {"t [s],F [N]\n0,1\n#N/A,2\n2,3\n", "line 3: \"#N/A\""},
      {"F [N],t [s]\n0,1\n1,2\n", "the first column must be named"},
      {"0,1\n1,2\n", "line 1: the numbers need a header"},
      {"t,F [N]\n0,1\n1,2\n", "line 1: the column \"t\" has no unit"},
      {"t [s],F\n0,1\n1,2\n", "\"F\" has no unit"},
      {"t [s],F [MPa]\n0,1\n1,2\n", "wrong dimension"},
      {"t [Hz],F [N]\n0,1\n1,2\n", "wrong dimension"},
      {"x [m],F [N]\n0,1\n1,2\n", "cannot depend on x"},
      {"cylce,F [N]\n0,1\n1,2\n", "did you mean cycle?"},
      {"t [s],F [N]\n0,1\n1,-2\n", "line 3: the value is -2 N"},
      {"t [s],F [N]\n0,1\n1,2\n1,3\n", "line 4: t = 1 s is repeated"},
      {"t [s],F [N]\n0,1\n1,nan\n", "line 3: \"nan\""},
      {"t [s],F [N]\n0,n/a\n1,2\n2,3\n", "line 2: \"n/a\""},
      {"cycle,F [N]\n1,\n2,2\n3,3\n", "line 2: a row needs 2"},
      {"t [s],F [N]\n0,1\n1\n", "line 3: a row needs 2"},
      {"t [s],F [N]\n0,1,5\n1,2,5\n", "semicolons"},
      {"t [s];F [N]\n0;1,500\n1;2,500\n", "line 2: \"1,500\" is ambiguous"},
      {"t [s];F [N]\n0,5;1.500\n1;2\n", "ambiguous"},
      {"t [s];F [N]\n0;1.500\n1;2\n", "ambiguous"},
      {"t [s],F [N]\n0.5,\"1,500\"\n1,2\n", "ambiguous"},
      {"t [s],F [N]\ns,kN\n0,1\n1,2\n", "line 2: this row of units"},
      {"t [s],F [N]\n0,1\n", "at least two rows"},
      {std::string(100'001, '\n'), "at most 100000 lines"},
      {"PK\3\4\0\0\x08 a zipped workbook with few zeros"s, "save the sheet as CSV"},
      {"a binary file\0\x08 with few zeros"s, "not text"}};
  for (const auto& row : tables) {
    EXPECT_THAT([&] { return load_table(row.first).function(); },
                ThrowsMessage<BadInput>(HasSubstr(row.second)))
        << abridged(row.first);
  }
}

TEST(TextFile, DecodesWhatEditorsSave) {
  EXPECT_EQ(decode_text("\xFF\xFE"
                        "a\0\xB5\0\r\0\n\0"s),
            "aµ\n");
  EXPECT_EQ(decode_text("\xFE\xFF\0a\x04\x1C"s), "aМ");
  EXPECT_EQ(decode_text("a\0b\0"s), "ab");
  EXPECT_EQ(decode_text("\xFF\xFE\0\0"
                        "a\0\0\0"s),
            "a");
  EXPECT_EQ(decode_text("\"5 \xCC\xCF\xE0\""), "\"5 МПа\"");
  EXPECT_EQ(decode_text("L\xE4ufer: mm\xB3/(N\xB7m), \xB0"
                        "C"),
            "Läufer: mm³/(N·m), °C");
  EXPECT_EQ(
      decode_text("\xCF\xF0\xEE\xE2\xE5\xF0\xEA\xE0 \xE8\xE7\xED\xEE\xF1\xE0 \xF1\xF2\xE0\xEB\xE8 40X\xCD"),
      "Проверка износа стали 40XН");
}

}  // namespace
}  // namespace tribodamage::cases
