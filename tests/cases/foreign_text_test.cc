// Other languages, other locales, and names that look like code.

#include <clocale>
#include <cstdlib>
#include <filesystem>
#include <set>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "cases/input/toml/text_file.h"
#include "materials/base/text.h"
#include "tests/cases/case_folder.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

class ForeignText : public testing::Test, public CaseFolder {
 protected:
  [[nodiscard]] int shell(const std::string& command) const {
    return std::system(  // NOLINT(bugprone-command-processor): as a user types it
        fmt::format("cd '{}' && {} >log 2>&1", path().string(), command).c_str());
  }

  /// A system may have no locale but C, so this makes one with decimal commas, named "comma".
  void make_locale() const {
    std::string characters;
    for (int code = 0; code < 128; ++code) {
      characters += fmt::format("<U{0:04X}> \\x{0:02x}\n", code);
    }
    write("ascii", "<code_set_name> ANSI_X3.4-1968\nCHARMAP\n" + characters + "END CHARMAP\n");
    write("numbers", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
    static_cast<void>(
        shell("localedef --force -f ./ascii -i ./numbers ./comma"));  // it warns of what is left out
  }

  /// Ends the process, with 0 if the case is read rightly under that locale.
  [[noreturn]] void read_under_decimal_commas() const {
    make_locale();
    setenv("LOCPATH", path().c_str(), 1);
    bool is_right = std::setlocale(LC_NUMERIC, "comma") != nullptr && std::strtod("0,5", nullptr) == 0.5;
    write("load.csv", "t [min],load [lbf]\n0,1.5\n2.5,2.5\n");
    const auto contact = read(sliding_pair, {"contact.normal_load.table=load.csv",
                                             "contact.friction.formula=0.125 + 1.5e-3*t"})
                             .problem.contact;
    is_right = is_right && std::abs(contact->normal_load({.time = 75}) - (2 * 4.4482216152605)) < 1e-9 &&
               std::abs(contact->friction({.time = 10}) - 0.14) < 1e-12;
    fs::remove_all(path());
    std::_Exit(is_right ? 0 : 1);
  }
};

// In a fresh process, since UDUNITS reads its database once.
TEST_F(ForeignText, TheLocaleOfAHostProgramChangesNothing) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(read_under_decimal_commas(), testing::ExitedWithCode(0), "");
}

TEST_F(ForeignText, AnIncludedFileFindsItsMeshAndProfileBesideItself) {
  fs::create_directory(path() / "部品 1");
  write("部品 1/scan.csv", "x [um],z [um]\n0,0\n1,1\n2,0\n3,1\n");
  write("部品 1/rough.toml",
        "format = 1\nbodies.slider.roughness = { file = 'scan.csv', cutoff = '5 um' }\n");
  EXPECT_THAT(read("include = ['部品 1/rough.toml']\n" + static_pair).resolved, HasSubstr("部品 1/scan.csv"));
  write("部品 1/part.toml", "format = 1\n[bodies.part]\nmesh = 'part.msh'\n");
  EXPECT_THAT(faults("include = ['部品 1/part.toml']\n" + static_pair),
              testing::Contains(HasSubstr("部品 1/part.msh: cannot be read")));
}

TEST_F(ForeignText, APathFromWindowsGetsItsRemedy) {
  EXPECT_THAT(faults(sliding_pair, {R"(contact.normal_load.table='data\load.csv')"}),
              ElementsAre(HasSubstr("with / between the folders")));
  write("load.csv", "t [s],load [N]\n0,1\n1,2\n");
  EXPECT_THAT(faults(sliding_pair, {R"(contact.normal_load.table="load.csv\u0000.txt")"}),
              ElementsAre(HasSubstr("zero byte")));
}

TEST_F(ForeignText, NamesStayTextAndNothingIsWrittenOutsideTheFolder) {
  const std::string name = "=a;=1+1,@b<x>&$(touch c)`touch d`";
  const std::string quoted = "'" + name + "'";
  write("a b.toml", replaced(sliding_pair, {{"slider =", "'..' ="},
                                            {R"("slider")", "'..'"},
                                            {"rail.", quoted + "."},
                                            {R"("rail")", quoted}}) +
                        fmt::format("[[probes]]\nname = '{}'\nbody = '..'\nat = ['0 m', '0 m']\n", name) +
                        "[materials.steel.wear]\nlaw = 'archard'\ncoefficient = '1e-9 mm^3/(N m)'\n");
  ASSERT_EQ(shell(fmt::format("'{}' run 'a b.toml' --set mesh.refinement=0.25", LIGHT_PROGRAM)), 0)
      << read_text_file(path() / "log");

  std::set<std::string> beside;
  for (const auto& entry : fs::directory_iterator(path())) {
    beside.insert(entry.path().filename());
  }
  EXPECT_THAT(beside, ElementsAre("a b.out", "a b.toml", "log"));
  const fs::path out = path() / "a b.out";
  EXPECT_TRUE(nlohmann::json::parse(read_text_file(out / "summary.json")).at("probes").contains(name));
  EXPECT_EQ(read_case(out / "case.resolved.toml").problem.probes.at(0).name, name);

  // A spreadsheet that parts cells at semicolons heeds no quotes within one.
  const std::string history = read_text_file(out / "history.csv");
  EXPECT_THAT(history, HasSubstr("\"bodies.=a;'=1+1,@b<x>"));
  for (const auto cell : split(split(history, '\n').front(), ';')) {
    EXPECT_NE(cell.find_first_of("=+-@"), 0U) << cell;
  }
}

}  // namespace
}  // namespace tribodamage::cases
