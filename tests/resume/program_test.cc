#include <array>
#include <chrono>
#include <csignal>
#include <iostream>
#include <random>
#include <thread>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <sys/resource.h>

#include "tests/resume/run_folder.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

const fs::path start_file = ".tribodamage-checkpoint/start.h5";
const fs::path small_case = "format-1/case.toml";

/// Stops the case at random moments, and resumes it each time. A third of the resumed runs are stopped in
/// turn.
void stop_and_resume(const fs::path& case_file, int stops, unsigned seed) {
  const Arguments often{"--checkpoint-every", "0.02", "--resume"};
  RunFolder unbroken(case_file);
  unbroken.start(often);
  unbroken.wait_for_file(start_file);
  const Clock::time_point begin = Clock::now();
  ASSERT_EQ(unbroken.wait(), 0) << unbroken.log();
  const Clock::duration duration = Clock::now() - begin;

  std::mt19937 random(seed);
  std::map<std::string, int> outcomes;
  for (int stop = 0, tries = 0; stop < stops && tries < 10 * stops; ++tries) {
    RunFolder folder(case_file);
    const int signal = std::array{SIGKILL, SIGTERM, SIGKILL, SIGINT, SIGKILL}[stop % 5];
    bool was_stopped = false;
    for (int sitting = 0; sitting < (stop % 3 == 2 ? 2 : 1); ++sitting) {
      folder.start(often);
      folder.wait_for_file(sitting == 0 ? start_file : ".tribodamage-unfinished/results.h5");
      std::this_thread::sleep_for(duration * std::uniform_real_distribution()(random));
      folder.send(signal);
      const int status = folder.wait();
      ASSERT_THAT(status, testing::AnyOf(0, signal == SIGKILL ? -SIGKILL : 130)) << folder.log();
      was_stopped = was_stopped || status != 0;
      expect_whole_files(folder.out());
      EXPECT_TRUE(status != 130 || !folder.has("summary.json"));
    }
    if (!was_stopped) {
      continue;
    }
    SCOPED_TRACE(testing::Message() << "stop " << stop++ << " by signal " << signal);
    ASSERT_EQ(folder.run({"--resume"}), 0) << folder.log();
    expect_same_results(folder.out(), unbroken.out());
    const std::string log = folder.log();
    ++outcomes[log.substr(0, log.find_first_of("0123456789/\n"))];
    ++outcomes["in all"];
  }
  EXPECT_EQ(outcomes["in all"], stops);
  std::cout << testing::PrintToString(outcomes) << '\n';
}

TEST(Resume, EndsAsAnUnbrokenRunAfterRandomStops) {
  stop_and_resume("fretting.toml", 2, 1);
  stop_and_resume("removal.toml", 2, 2);
}

TEST(Resume, DISABLED_EndsAsAnUnbrokenRunAfterFiftyRandomStops) {
  stop_and_resume("fretting.toml", 25, 3);
  stop_and_resume("removal.toml", 25, 4);
}

TEST(Resume, GoesOnFromWhereCtrlCStoppedIt) {
  RunFolder unbroken("removal.toml");
  ASSERT_EQ(unbroken.run({"--threads", "2"}), 0);
  RunFolder folder("removal.toml");
  folder.start({"--threads", "2", "--checkpoint-every", "0"});
  folder.wait_for_file("volume/volume_0001.vtu");
  folder.send(SIGINT);
  ASSERT_EQ(folder.wait(), 130) << folder.log();
  EXPECT_TRUE(folder.has("volume.pvd"));
  EXPECT_FALSE(folder.has("summary.json") || folder.has("results.h5"));

  EXPECT_EQ(folder.run(), 2);
  EXPECT_THAT(folder.log(), HasSubstr("unfinished run. Continue it with run --resume"));
  EXPECT_EQ(folder.run({"--resume", "--force", "--set", "run.cycles=20000", "--set", "contact.friction=0.3"}),
            2);
  EXPECT_THAT(folder.log(), HasSubstr("run.cycles = 20000: the run to resume is on its way to 16000"));
  EXPECT_THAT(folder.log(), HasSubstr("contact.friction = 0.3: the run to resume had 0.4"));

  fs::remove_all(folder.out() / "surface");
  ASSERT_EQ(folder.run({"--resume", "--threads", "2"}), 0) << folder.log();
  expect_same_results(folder.out(), unbroken.out());
  EXPECT_LT(in_summary(folder, "/cost/steps"), in_summary(unbroken, "/cost/steps") / 2);
}

TEST(Run, GivesTheSameResultsAgainAndOnOneThread) {
  RunFolder first("fretting.toml");
  RunFolder second("fretting.toml");
  ASSERT_EQ(first.run({"--threads", "2"}), 0);
  ASSERT_EQ(second.run({"--threads", "2", "--checkpoint-every", "0"}), 0);
  expect_same_results(second.out(), first.out());
  ASSERT_EQ(second.run({"--threads", "1", "--force"}), 0);
  expect_same_results(second.out(), first.out(), 1e-9);
}

TEST(Run, KeepsItsFramesWhenTheDiskIsFull) {
  RunFolder unbroken(small_case);
  ASSERT_EQ(unbroken.run({"--set", "run.frames=8"}), 0);
  RunFolder folder(small_case);
  rlimit unlimited{};
  getrlimit(RLIMIT_FSIZE, &unlimited);
  const rlimit half{file_size(unbroken.out() / "results.h5") / 2, unlimited.rlim_max};
  setrlimit(RLIMIT_FSIZE, &half);
  folder.start({"--set", "run.frames=8", "--checkpoint-every", "0"});
  setrlimit(RLIMIT_FSIZE, &unlimited);
  ASSERT_EQ(folder.wait(), 4) << folder.log();
  EXPECT_THAT(text_of(folder.out() / "volume.pvd"), HasSubstr("volume_0002.vtu"));
  EXPECT_FALSE(folder.has("summary.json"));
  expect_whole_files(folder.out());
  ASSERT_EQ(folder.run({"--set", "run.frames=8", "--resume"}), 0) << folder.log();
  EXPECT_THAT(folder.log(), StartsWith("resuming from cycle"));
  expect_same_results(folder.out(), unbroken.out());
}

/// The pad's loss is Archard's, k P v t, however the cycles are split.
void expect_extended(const RunFolder& folder, const RunFolder& unbroken) {
  EXPECT_EQ(in_summary(folder, "/cycles"), 600);
  const double volume = 1e-16 * 4000 * 0.2 * 0.1 * 600;
  EXPECT_NEAR(in_summary(folder, "/bodies/pad/wear/volume"), volume, 1e-3 * volume);
  const double depth = in_summary(unbroken, "/bodies/pad/wear/max_depth");
  EXPECT_NEAR(in_summary(folder, "/bodies/pad/wear/max_depth"), depth, 0.01 * depth);
  const std::string collection = text_of(folder.out() / "volume.pvd");
  const bool keeps_frames = folder.log().find("starts again from cycle 0") == std::string::npos;
  for (const int cycle : keeps_frames ? std::vector{200, 400, 600} : std::vector{300, 600}) {
    EXPECT_THAT(collection, HasSubstr('"' + std::to_string(cycle) + '"'));
  }
  expect_whole_files(folder.out());
}

TEST(Resume, ExtendsAFinishedRunAndOneInTheReleasedFormat) {
  const Arguments longer{"--resume", "--set", "run.cycles=600"};
  RunFolder unbroken(small_case);
  ASSERT_EQ(unbroken.run({"--set", "run.cycles=600"}), 0);

  RunFolder folder(small_case);
  ASSERT_EQ(folder.run(), 0);
  const auto finished = folder.contents();
  fs::create_directory(folder.out() / start_file.parent_path());
  fs::copy_file(folder.out() / "results.h5", folder.out() / start_file.parent_path() / "frames_0001.h5");
  EXPECT_EQ(folder.run({"--resume"}), 0);
  EXPECT_THAT(folder.log(), HasSubstr("finished already"));
  EXPECT_FALSE(folder.has(start_file.parent_path()));
  EXPECT_EQ(folder.run({"--resume", "--set", "run.cycles=300"}), 2);
  EXPECT_TRUE(text_of(folder.out() / "results.h5") == finished.at("out/results.h5"));
  ASSERT_EQ(folder.run(longer), 0) << folder.log();
  EXPECT_THAT(folder.log(), testing::AllOf(StartsWith("resuming from cycle 400"), Not(HasSubstr("again"))));
  EXPECT_THAT(text_of(folder.out() / "history.csv"), StartsWith(finished.at("out/history.csv")));
  expect_extended(folder, unbroken);

  RunFolder released(small_case);
  fs::create_directory(released.out());
  fs::copy_file(RESUME_CASES / small_case.parent_path() / "results.h5", released.out() / "results.h5");
  expect_whole_files(released.out());
  ASSERT_EQ(released.run(longer), 0) << released.log();
  EXPECT_THAT(released.log(), testing::AnyOf(HasSubstr("of the stored results\nresuming from cycle 400"),
                                             HasSubstr("so the run starts again from cycle 0")));
  expect_extended(released, unbroken);
}

TEST(Resume, StartsAgainIfTheScarOutgrowsItsMesh) {
  RunFolder unbroken(small_case);
  ASSERT_EQ(unbroken.run({"--set", "run.cycles=4000"}), 0);
  RunFolder folder(small_case);
  ASSERT_EQ(folder.run(), 0);
  ASSERT_EQ(folder.run({"--resume", "--set", "run.cycles=4000"}), 0) << folder.log();
  EXPECT_THAT(folder.log(), HasSubstr("outgrows the stored mesh, so the run starts again"));
  expect_same_results(folder.out(), unbroken.out());
}

}  // namespace
}  // namespace tribodamage::cases
