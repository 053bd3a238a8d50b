// --resume on what the released program has left; see released/README.md.

#include <cmath>
#include <csignal>

#include <gmock/gmock.h>
#include <hdf5.h>

#include "materials/base/text.h"
#include "postproc/hdf5/hdf5_group.h"
#include "tests/resume/run_folder.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::StartsWith;

const Arguments finishing{"--resume", "--set", "run.frames=4"};
const Arguments extending{"--resume", "--set", "run.cycles=600"};
const fs::path replacement = ".tribodamage-checkpoint/replacement";
constexpr const char* restarts = "so the run starts again from cycle 0";

Arguments operator+(Arguments first, const Arguments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

class ReleasedRun : public RunFolder {
 public:
  ReleasedRun(const std::string& name, const std::string& state) : RunFolder("released/" + name + ".toml") {
    fs::copy(fs::path(RELEASED_RUNS) / (name + '-' + state), out(), fs::copy_options::recursive);
  }

  /// Makes one array of results.h5 what another version might have stored.
  template <typename Change>
  void alter(const std::string& group, const std::string& name, const Change& change) const {
    const fs::path file = out() / "results.h5";
    solver::Array array =
        postproc::Hdf5Group::open_file(file).group("state").group("bodies").group(group).read_array(name);
    change(array.values);
    const hid_t opened = H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
    ASSERT_GE(H5Ldelete(opened, ("state/bodies/" + group + '/' + name).c_str(), H5P_DEFAULT), 0);
    H5Fclose(opened);
    postproc::Hdf5Group::reopen_file(file).group("state").group("bodies").group(group).write(name, array);
  }

  void expect_to_hold(const std::map<std::string, std::string>& files) const {
    const auto present = contents();
    for (const auto& [name, bytes] : files) {
      EXPECT_TRUE(present.contains(name) && present.at(name) == bytes) << name;
    }
  }
};

/// The pad loses Archard's k P v t, and the cube has Zhurkov's life at 500 MPa.
void expect_finished(const RunFolder& folder, const std::string& name, double cycles) {
  EXPECT_EQ(in_summary(folder, "/cycles"), cycles);
  if (name == "pad") {
    EXPECT_NEAR(in_summary(folder, "/bodies/pad/wear/volume") / (1e-17 * 4000 * 0.2 * 0.1 * cycles), 1, 1e-3);
  } else {
    const double life = 1e-13 * std::exp((120e3 - 50 * 500) / (8.314462618 * 293.15));
    EXPECT_NEAR(in_summary(folder, "/bodies/cube/life/mean") / life, 1, 1e-6);
  }
  EXPECT_FALSE(folder.has(replacement.parent_path()));
  expect_whole_files(folder.out());
}

TEST(Released, AFinishedRunIsExtended) {
  for (const std::string name : {"pad", "cube"}) {
    ReleasedRun folder(name, "finished");
    const auto stored = folder.contents();
    ASSERT_EQ(folder.run({"--resume"}), 0) << folder.log();
    EXPECT_THAT(folder.log(), HasSubstr("finished already"));
    folder.expect_to_hold(stored);
    ASSERT_EQ(folder.run(extending), 0) << folder.log();
    EXPECT_THAT(folder.log(), testing::AnyOf(HasSubstr("of the stored results"), HasSubstr(restarts)));
    expect_finished(folder, name, 600);
  }
}

TEST(Released, AnInterruptedRunIsFinished) {
  for (const std::string name : {"pad", "cube"}) {
    ReleasedRun folder(name, "interrupted");
    ASSERT_EQ(folder.run(finishing), 0) << folder.log();
    EXPECT_THAT(folder.log(), HasSubstr(restarts));
    expect_finished(folder, name, 400);
    RunFolder unbroken("released/" + name + ".toml");
    ASSERT_EQ(unbroken.run(finishing), 0);
    expect_same_results(folder.out(), unbroken.out());
  }
}

TEST(Released, AKillLosesNeitherItsFilesNorTheNewProgress) {
  ReleasedRun folder("pad", "interrupted");
  const auto stored = folder.contents();
  folder.start(finishing + Arguments{"--checkpoint-every", "0"});
  folder.wait_for_file(replacement / "frames_0000.h5");
  folder.send(SIGKILL);
  ASSERT_EQ(folder.wait(), -SIGKILL) << folder.log();
  folder.expect_to_hold(stored);

  ASSERT_EQ(folder.run(finishing), 0) << folder.log();
  EXPECT_THAT(folder.log(), StartsWith("resuming from"));
  expect_finished(folder, "pad", 400);
}

TEST(Released, OtherNodesOrOtherResultsLeadToARestart) {
  const auto fewer_nodes = [](std::vector<double>& depths) { depths.resize(3); };
  const auto deeper = [](std::vector<double>& depths) { depths[depths.size() / 2] *= 2; };
  for (const auto change : {+fewer_nodes, +deeper}) {
    ReleasedRun folder("pad", "finished");
    folder.alter("0", "wear_depth", change);
    const auto stored = folder.contents();
    folder.start(extending + Arguments{"--checkpoint-every", "0"});
    folder.wait_for_file(replacement / "checkpoint.h5");
    folder.send(SIGKILL);
    ASSERT_EQ(folder.wait(), -SIGKILL) << folder.log();
    EXPECT_THAT(folder.log(), testing::ContainsRegex(std::string("the stored /.*, ") + restarts));
    folder.expect_to_hold(stored);

    ASSERT_EQ(folder.run(extending), 0) << folder.log();
    EXPECT_THAT(folder.log(), StartsWith("resuming from"));
    expect_finished(folder, "pad", 600);
  }
}

TEST(Released, AChangedCaseOrMeshIsRefused) {
  for (const auto& [state, arguments] : {std::pair{"finished", extending}, {"interrupted", finishing}}) {
    ReleasedRun folder("cube", state);
    folder.put("other.inp",
               replaced(text_of(RESUME_CASES "/released/cube.inp"), {{", 1\n", ", 2\n"}}));  // taller
    const auto stored = folder.contents();
    for (const auto& [setting, words] :
         {std::pair<std::string, std::string>{"materials.steel.poissons_ratio=0.2",
                                              "the run to resume had 0.3"},
          {"bodies.cube.mesh=" + (folder.path() / "other.inp").string(), "other contents in this file"}}) {
      EXPECT_EQ(folder.run(arguments + Arguments{"--set", setting}), 2);
      EXPECT_THAT(folder.log(), HasSubstr(words));
      folder.expect_to_hold(stored);
    }
  }
}

}  // namespace
}  // namespace tribodamage::cases
