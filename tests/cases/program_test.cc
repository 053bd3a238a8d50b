#include <chrono>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <new>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cases/cli/command/command_line.h"
#include "cases/cli/command/outcome.h"
#include "cases/cli/command/signals.h"
#include "cases/input/schema/schema.h"
#include "cases/input/sections/case_keys.h"
#include "cases/input/toml/text_file.h"
#include "materials/base/failure.h"
#include "tests/cases/case_folder.h"

namespace tribodamage::cases {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// A copy of the light program, beside a script that takes the solver's place and prints its arguments.
class Program : public testing::Test, public CaseFolder {
 protected:
  struct Result {
    int status = 0;
    std::string out;
    std::string errors;
  };

  Program() {
    std::filesystem::copy_file(LIGHT_PROGRAM, path() / "tribodamage");
    write("tribodamage-solver", "#!/bin/sh\nprintf '<%s>' \"$@\"\nexit 3\n");
    std::filesystem::permissions(path() / "tribodamage-solver", std::filesystem::perms::owner_all);
    write("pair.toml", sliding_pair);
  }

  [[nodiscard]] Result call(const std::string& arguments, const std::string& environment = "") const {
    const auto command = fmt::format("cd '{}' && {} ./tribodamage >out.txt 2>errors.txt {}", path().string(),
                                     environment, arguments);
    const int status =
        std::system(command.c_str());  // NOLINT(bugprone-command-processor): as a user types it
    return {.status = WEXITSTATUS(status),
            .out = read_text_file(path() / "out.txt"),
            .errors = read_text_file(path() / "errors.txt")};
  }
};

#ifndef __SANITIZE_ADDRESS__  // its library must be the first to load
TEST_F(Program, LeavesTheWarningOfNoLocksToTheSolver) {
  const std::string no_locks = "LD_PRELOAD='" NO_LOCKS "'";
  const Result run = call("run pair.toml", no_locks);
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.errors, testing::Not(HasSubstr("no_lock")));
  write("a.csv", "x [um],z [um]\n0,1\n1,2\n2,1\n");
  EXPECT_THAT(call("inspect a.csv --out a.out", no_locks).errors, HasSubstr("[no_lock]"));
}
#endif

TEST_F(Program, PrintsHelpVersionAndKeys) {
  for (const auto& [arguments, words] :
       std::vector<std::pair<std::string, std::string>>{{"--help", "check"},
                                                        {"run --help", "--set"},
                                                        {"--version", "tribodamage "},
                                                        {"keys", key_reference()}}) {
    const Result result = call(arguments);
    EXPECT_EQ(result.status, 0) << arguments;
    EXPECT_THAT(result.out, HasSubstr(words));
  }
  EXPECT_EQ(call("keys >/dev/full").status, 4);
}

TEST_F(Program, RefusesBeforeTheSolverStarts) {
  for (const auto& [arguments, words] :
       {std::pair{"", "--help"},
        {"run", "required"},
        {"rnu pair.toml", "did you mean run?"},
        {"run absent.toml", "absent.toml: cannot be read"},
        {"run pair.toml --forse", "--forse"},
        {"run pair.toml pair.toml", "not expected"},
        {"run pair.toml --threads 0", "--threads"},
        {"run pair.toml --out ''", "--out"},
        {"check pair.toml --resume", "--resume"},
        {"run pair.toml --checkpoint-every -1", "--checkpoint-every"},
        {"run pair.toml --checkpoint-every nan", "--checkpoint-every"},
        {"inspect a.msh", "a.msh: cannot be read"},
        {"sweep pair.toml", "pair.toml: sweep: missing"},
        {"fit life a.csv", "a.csv: cannot be read"},
        {"reliability a.toml", "a.toml: cannot be read"},
        {"check pair.toml --set contact.frction=0.2",
         "error: --set: contact.frction = 0.2: there is no such key; did you mean friction?\n"},
        {"run pair.toml --set 'a\x1B[2J'", "a\uFFFD[2J"},
        {"run pair.toml '--\x1B[2J'", "\uFFFD[2J"}}) {
    const Result result = call(arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.errors, AllOf(HasSubstr(words), testing::Not(HasSubstr("\x1B"))));
    EXPECT_EQ(result.out, "");
    EXPECT_FALSE(std::filesystem::exists(path() / "pair.out"));
  }
}

TEST_F(Program, HandsAValidCaseToTheSolver) {
  const Result result =
      call("run --set 'motion.period=3 s' pair.toml --set 'damage={states=2, initial_probabilities=[1, 0]}'");
  EXPECT_EQ(result.status, 3) << result.errors;
  EXPECT_EQ(
      result.out,
      "<run><--set><motion.period=3 s><pair.toml><--set><damage={states=2, initial_probabilities=[1, 0]}>");
}

TEST_F(Program, ReplacesResultsOnlyWithForce) {
  std::filesystem::create_directory(path() / "pair.out");
  write("pair.out/summary.json", "{}");
  const Result refused = call("run pair.toml");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.errors, HasSubstr("--force"));
  EXPECT_EQ(call("run pair.toml --force").status, 3);
  EXPECT_EQ(call("check pair.toml").status, 3);
}

TEST_F(Program, SaysWhenTheSolverIsMissing) {
  std::filesystem::remove(path() / "tribodamage-solver");
  const Result result = call("check pair.toml");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.errors, HasSubstr("tribodamage-solver"));
}

TEST(CommandLine, NamesTheResultsAfterTheCase) {
  const std::vector arguments{"tribodamage", "run", "cases/pad.v2.toml"};
  const Options options = parse_command_line(3, arguments.data());
  EXPECT_EQ(options.out, "pad.v2.out");
  EXPECT_THAT(options.threads, testing::AnyOf(1, 2));
}

TEST(ExitStatus, FollowsTheKindOfFailure) {
  testing::internal::CaptureStderr();
  EXPECT_EQ(exit_status_of([] { throw NoConvergence("a"); }), 3);
  EXPECT_EQ(exit_status_of([] { throw WriteFailure("b"); }), 4);
  EXPECT_EQ(exit_status_of([] { throw std::bad_alloc(); }), 1);
  EXPECT_EQ(exit_status_of([] { throw std::logic_error("c"); }), 1);
  EXPECT_THAT(testing::internal::GetCapturedStderr(),
              AllOf(HasSubstr("out of memory"), HasSubstr("unexpected failure: c")));
}

TEST(ExitStatusDeathTest, IsInterruptedAfterASignalThatWasHeld) {
  for (const int signal : {SIGINT, SIGTERM}) {
    const auto stop = [signal] {
      hold_stop_signals();
      std::raise(signal);
      watch_stop_signals();
      std::_Exit(exit_status_of(throw_if_stopped));
    };
    EXPECT_EXIT(stop(), testing::ExitedWithCode(130), "interrupted");
  }
}

TEST(Signals, EndWorkThatNeverLooksAtTheFlagAndPassByALibrarysHandler) {
  const auto stop = [] {
    watch_stop_signals();
    std::signal(SIGTERM, [](int /*signal*/) { std::_Exit(1); });
    kill(getpid(), SIGTERM);
    std::this_thread::sleep_for(std::chrono::minutes(1));
  };
  EXPECT_EXIT(stop(), testing::ExitedWithCode(130), "interrupted");
}

}  // namespace
}  // namespace tribodamage::cases
