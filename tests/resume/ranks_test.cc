// The real program under mpirun.

#include <csignal>

#include <gmock/gmock.h>

#include "tests/resume/run_folder.h"

namespace tribodamage::cases {
namespace {

using testing::HasSubstr;

constexpr const char* ball = "sliding-ball.toml";
const std::string fields = "pressure|shear|temperature|displacement|von_mises|/stress|(volume|surface)/mesh";
const std::string lives =
    "life/(mean|b10|b50)|exposure|/damage$|failure_probability$|wear|crack/(cycle|length|mode)";

std::ptrdiff_t count_of(const std::string& text, const std::string& part) {
  std::ptrdiff_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) {
    ++count;
  }
  return count;
}

Arguments with(Arguments arguments, const Arguments& more) {
  arguments.insert(arguments.end(), more.begin(), more.end());
  return arguments;
}

TEST(Ranks, OneTwoAndFourAgreeWithEachOtherAndWithTheDirectForm) {
  RunFolder direct(ball);
  ASSERT_EQ(direct.run(), 0) << direct.log();
  EXPECT_EQ(in_summary(direct, "/cost/linear_iterations"), 0);
  EXPECT_GT(in_summary(direct, "/bodies/ball/crack/length"), 0);
  RunFolder one(ball);
  ASSERT_EQ(one.run({"--set", "run.solver=iterative"}), 0) << one.log();
  EXPECT_GT(in_summary(one, "/cost/linear_iterations"), 0);
  expect_same_numbers(one.out(), direct.out(), fields, 1e-4);
  expect_same_numbers(one.out(), direct.out(), lives, 1e-3);

  for (const int ranks : {2, 4}) {
    SCOPED_TRACE(ranks);
    RunFolder several(ball, ranks);
    ASSERT_EQ(several.run(), 0) << several.log();
    EXPECT_EQ(in_summary(several, "/cost/ranks"), ranks);
    EXPECT_EQ(count_of(several.log(), "results are in"), 1);
    expect_same_numbers(several.out(), one.out(), fields, 1e-4);
    expect_same_numbers(several.out(), one.out(), lives, 1e-3);
    expect_whole_files(several.out());
    EXPECT_EQ(count_of(text_of(several.out() / "volume/volume_0001.pvtu"), "<Piece "), ranks);
    EXPECT_TRUE(several.has("volume/volume_0001_" + std::to_string(ranks - 1) + ".vtu"));
  }
}

TEST(Ranks, AStoppedRunGoesOnOnAnotherNumberOfThem) {
  const Arguments wearing{"--set", "materials.steel.wear={law='archard', coefficient='2e-12 mm^3/(N m)'}",
                          "--set", "heat.enabled=false",
                          "--set", "run={cycles=1e7, frames=4}"};
  RunFolder unbroken(ball);
  ASSERT_EQ(unbroken.run(wearing), 0) << unbroken.log();

  RunFolder folder(ball, 2);
  folder.start(with(wearing, {"--checkpoint-every", "0"}));
  folder.wait_for_file("volume/volume_0000.pvtu");
  folder.send(SIGINT);
  ASSERT_EQ(folder.wait(), 130) << folder.log();
  EXPECT_FALSE(folder.has("summary.json"));
  expect_whole_files(folder.out());

  folder.set_ranks(3);
  ASSERT_EQ(folder.run(with(wearing, {"--resume"})), 0) << folder.log();
  EXPECT_THAT(folder.log(), HasSubstr("resuming from cycle"));
  EXPECT_LT(in_summary(folder, "/cost/steps"), in_summary(unbroken, "/cost/steps"));
  expect_whole_files(folder.out());
  expect_same_numbers(folder.out(), unbroken.out(), fields, 1e-4);
  expect_same_numbers(folder.out(), unbroken.out(), lives, 1e-3);
}

/// Only the rank that has the right face meets that formula.
TEST(Ranks, AFaultOnOneEndsThemAllWithOneMessage) {
  RunFolder folder(ball, 2);
  EXPECT_EQ(folder.run({"--set", "heat.enabled=false", "--set",
                        "boundaries=[{body='flat', on='right', pressure={formula='sqrt(z)'}}]"}),
            2);
  EXPECT_EQ(count_of(folder.log(), "error:"), 1) << folder.log();
  EXPECT_THAT(folder.log(), HasSubstr("boundaries[0].pressure"));
  EXPECT_FALSE(folder.has("summary.json") || folder.has("results.h5"));
}

TEST(Ranks, TheFirstSolvesA2DCaseAloneAndSaysSo) {
  RunFolder alone("format-1/case.toml");
  RunFolder folder("format-1/case.toml", 2);
  ASSERT_EQ(alone.run(), 0);
  ASSERT_EQ(folder.run(), 0) << folder.log();
  EXPECT_EQ(count_of(folder.log(), "the first rank solves this alone"), 1);
  expect_same_numbers(folder.out(), alone.out(), "", 0);
}

}  // namespace
}  // namespace tribodamage::cases
