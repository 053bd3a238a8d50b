#include "materials/base/limits.h"

#include <cstdlib>
#include <filesystem>
#include <regex>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/wait.h>

#include "cases/input/toml/text_file.h"
#include "materials/base/memory.h"
#include "tests/cases/case_folder.h"
#include "tests/cases/repeated.h"

namespace tribodamage::cases {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Limits : public testing::Test, public CaseFolder {
 protected:
  /// The exit status of the program. What it says goes to the file `log`.
  [[nodiscard]] int status_of(const std::string& variables, const std::string& arguments) const {
    const auto command =
        fmt::format("cd '{}' && {} '{}' {} >log 2>&1", path().string(), variables, LIGHT_PROGRAM, arguments);
    return WEXITSTATUS(
        std::system(command.c_str()));  // NOLINT(bugprone-command-processor): as a user types it
  }
  [[nodiscard]] std::string log() const { return read_text_file(path() / "log"); }
};

TEST_F(Limits, AreAllInTheManual) {
  const std::string page =
      read_text_file(std::filesystem::path(KEY_REFERENCE_PAGE).replace_filename("limits.md"));
  const std::string ungrouped = std::regex_replace(page, std::regex(R"(,(\d{3}))"), "$1");
  for (const Limit& limit : limits::all) {
    EXPECT_THAT(ungrouped, HasSubstr(fmt::format("| {} | {} |", limit.subject, limit.amount())));
  }
}

TEST_F(Limits, StopNestingThatWouldOverflowTheStack) {
  const std::string key = repeated("a.", 3000) + "a";
  for (const std::string& text :
       {repeated(key + " = [\n{ ", 100) + "a = 1" + repeated(" }]", 100), "[" + key + "]",
        R"(x = { a = """\""""", b = '\', )" + repeated(R"("=" . )", 3000) + "a = 1 }"}) {
    EXPECT_THAT(faults(text), ElementsAre(HasSubstr("case.toml:1: " + limits::nesting.rule())));
  }
}

TEST_F(Limits, LeaveFullStopsInNumbersTextsAndCommentsAlone) {
  const std::string dots(100, '.');
  const Case read =
      this->read(without(sliding_pair, "friction") + "# " + dots + "\n[materials.spare]\nsource = '''\n" +
                     dots + "'''\n",
                 {"contact.friction={ variable = 't', rows = [" + repeated("[#.5, 0.25], ", 3000) + "] }"});
  EXPECT_EQ(read.problem.contact->friction.knots().size(), 3000U);
}

TEST_F(Limits, StopAFileOfUnknownKeysEarly) {
  EXPECT_THAT(faults(repeated("k# = 1\n", 10'001)), ElementsAre(HasSubstr(limits::keys.rule())));
  EXPECT_EQ(faults(repeated("k# = 1\n", 5000)).back(), "and at least 1900 more faults");
}

TEST_F(Limits, CountAllTheIncludesTogether) {
  write("long.toml", "format = 1\n" + std::string(9 * limits::mebibyte, '\n'));
  EXPECT_THAT(faults(sliding_pair, {"include=['long.toml', 'long.toml']"}),
              ElementsAre(HasSubstr(limits::whole_case.rule())));
  EXPECT_THAT(faults(sliding_pair, {"include=[" + repeated("'#', ", 101) + "]"}),
              ElementsAre(HasSubstr(limits::includes.rule())));
}

TEST_F(Limits, CountAllTheTablesTogether) {
  write("load.csv", "t [s],p [Pa]\n" + repeated("#,1\n", 99'000));
  const std::string boundary = "[[boundaries]]\nbody = 'bar'\non = 'left'\npressure.table = 'load.csv'\n";
  EXPECT_THAT(faults(lone_block + repeated(boundary, 900)), Contains(HasSubstr(limits::table_rows.rule())));
}

TEST_F(Limits, RefuseACycleOfIncludes) {
  write("back.toml", "format = 1\ninclude = ['case.toml']\n");
  EXPECT_THAT(faults("include = ['./case.toml']\n" + sliding_pair),
              ElementsAre(HasSubstr("includes itself")));
  EXPECT_THAT(faults("include = ['back.toml']\n" + sliding_pair), ElementsAre(HasSubstr("includes others")));
}

TEST_F(Limits, RefuseAFilterThatWouldTakeHours) {
  write("scan.txt", repeated("#\n", 200'000));
  const auto with_cutoff = [&](const std::string& cutoff) {
    return faults(static_pair, {"bodies.slider.roughness={file='scan.txt', height_unit='pm', spacing='1 nm'}",
                                "bodies.slider.roughness.cutoff=" + cutoff});
  };
  EXPECT_THAT(with_cutoff("1 mm"), ElementsAre(HasSubstr(limits::filter.rule())));
  EXPECT_THAT(with_cutoff("10 nm"), IsEmpty());
}

TEST_F(Limits, RefuseARunPastTheMemoryBeforeItStarts) {
  write("pair.toml", sliding_pair);
  EXPECT_EQ(status_of("TRIBODAMAGE_MEMORY_MIB=100", "run pair.toml"), 2);
  EXPECT_THAT(log(), AllOf(HasSubstr("the run needs about"), HasSubstr("there is 100 MiB here")));
  EXPECT_FALSE(std::filesystem::exists(path() / "pair.out"));
  EXPECT_EQ(status_of("TRIBODAMAGE_MEMORY_MIB=100", "check pair.toml"), 0);
  EXPECT_THAT(log(), HasSubstr("too_little_memory"));
  EXPECT_EQ(status_of("TRIBODAMAGE_MEMORY_MIB=1G", "check pair.toml"), 2);
  EXPECT_THAT(log(), HasSubstr(R"(TRIBODAMAGE_MEMORY_MIB="1G")"));
}

TEST_F(Limits, FindTheMemoryOfTheMachineAndOfItsGroups) {
  for (const char* folder : {"proc/self", "sys/fs/cgroup/jobs/7", "sys/fs/cgroup/memory/old"}) {
    std::filesystem::create_directories(path() / folder);
  }
  write("proc/meminfo", "MemTotal:        8000 kB\nMemFree:  10 kB\n");
  EXPECT_EQ(installed_memory(path()), 8000 * 1024);
  write("proc/self/cgroup", "0::/jobs/7\n");
  write("sys/fs/cgroup/jobs/7/memory.max", "max\n");
  write("sys/fs/cgroup/jobs/memory.max", "5000\n");
  EXPECT_EQ(installed_memory(path()), 5000);
  write("proc/self/cgroup", "5:cpu:/jobs\n4:blkio,memory:/old\n");
  write("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(installed_memory(path()), 7000);
}

}  // namespace
}  // namespace tribodamage::cases
