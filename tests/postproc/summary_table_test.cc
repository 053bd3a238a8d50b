#include "postproc/summary/summary_table.h"

#include <cmath>
#include <limits>

#include <gmock/gmock.h>

#include "postproc/text/printable.h"
#include "postproc/text/readable.h"
#include "tests/postproc/sample_run.h"

namespace tribodamage::postproc {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

TEST(SummaryTable, GivesARunInEngineeringUnits) {
  const std::string table = summary_table(sample_problem(), sample_summary());
  for (const char* line : {R"(Ran 1000000000 cycles \(15.8 yr\))",
                           "half-width +125 µm",
                           "peak pressure +540 MPa",
                           "a cycle +20 mJ",
                           "lower body +75 %",
                           R"(Body pad \(steel, illustrative\))",
                           "300 MPa at a depth of 80 µm",
                           "rise +12.5 K",
                           R"(mean +7200 cycles \(1 h\))",
                           "B10 +4000 cycles",
                           "B50 +7000 cycles",
                           "mesh error +4 %",
                           R"(sensitivity +14 \(1 % more stress, 13.1 % less life\))",
                           "part life, B10 +3000 cycles",
                           "B50 +infinite",
                           "delamination, after 7000 cycles",
                           "length +the whole body",
                           "wear volume +0.002 mm³",
                           "greatest depth +3 µm",
                           "probability 0.3 on",
                           "stress xz +6 MPa",
                           "temperature +30.00 °C",
                           "failure probability +0.25",
                           "steel +illustrative",
                           "200 MiB",
                           "factorise +1.000 s\n +contact"}) {
    EXPECT_THAT(table, ContainsRegex(line));
  }
  EXPECT_THAT(table.substr(table.find("Body track")), Not(HasSubstr("life")));
}

TEST(SummaryTable, GivesAPreview) {
  const solver::Preview preview{
      {{"pad", 100, 900, 2.5e-6}}, solver::Preview::Hertz{1e-4, 5e8}, 2.5, true, "it is large", 4, 0x1.8p30};
  const std::string table = summary_table(sample_problem(), preview);
  for (const char* line : {"100 cells, 900 unknowns", "smallest cell +2.5 µm", "Hertz half-width +100 µm",
                           "Hertz peak pressure +500 MPa", "Péclet number +2.5", "memory +1.5 GiB",
                           "solver +iterative on 4 ranks, as it is large"}) {
    EXPECT_THAT(table, ContainsRegex(line));
  }
}

TEST(SummaryTable, KeepsControlCharactersFromTheTerminal) {
  solver::Problem problem = sample_problem();
  solver::Summary summary = sample_summary();
  problem.bodies[0].name = problem.bodies[0].material.name = problem.bodies[0].material.source = "a\x1b[2J";
  summary.probes[0].name = "b\x1b[2J";
  EXPECT_THAT(summary_table(problem, summary), Not(HasSubstr("\x1b")));
  EXPECT_EQ(warnings_text({{"yield", "in\na\x1b"}}), "warning [yield]: in a\uFFFD\n");
}

TEST(Printable, KeepsAnyScriptAndReplacesControlsAndBrokenSequences) {
  EXPECT_EQ(printable("сталь 45 µm"), "сталь 45 µm");
  EXPECT_EQ(printable("a\x7F\xC2\x9B"), "a\uFFFD\uFFFD");
  EXPECT_EQ(printable("\xFFz\xE2\x82"), "\uFFFDz\uFFFD");
  EXPECT_EQ(printable("z\xF0"), "z\uFFFD");
  EXPECT_EQ(printable(""), "");
}

TEST(Readable, RoundsToSignificantDigits) {
  EXPECT_EQ(readable::number(45678, 3), "45700");
  EXPECT_EQ(readable::number(999.7, 3), "1000");
  EXPECT_EQ(readable::number(12345678, 3), "1.23e7");
  EXPECT_EQ(readable::number(-1.5e-9), "-1.5e-9");
  EXPECT_EQ(readable::number(-0.0), "0");
  EXPECT_EQ(readable::length(-2.5e-3), "-2.5 mm");
  EXPECT_EQ(readable::duration(90), "1.5 min");
  EXPECT_EQ(readable::length(std::nan("")), "undefined");
  EXPECT_EQ(readable::duration(std::numeric_limits<double>::infinity()), "infinite");
}

}  // namespace
}  // namespace tribodamage::postproc
