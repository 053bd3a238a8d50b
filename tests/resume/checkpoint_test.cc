#include <algorithm>
#include <cmath>
#include <iostream>

#include <gmock/gmock.h>

#include "cases/run/case_changes.h"
#include "cases/run/replay.h"
#include "materials/base/failure.h"
#include "postproc/result_writer.h"
#include "tests/resume/run_folder.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using postproc::ScratchFolder;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

const fs::path examples = EXAMPLES;
const fs::path resume_cases = RESUME_CASES;

/// Runs, or goes on, in this process. It stops at its report number `stop`, if it makes so many, and returns
/// how many it made.
int sit(const Case& given, const fs::path& out, int stop = -1) {
  postproc::OutputFolder folder(out, postproc::OutputFolder::ToResume());
  int reports = 0;
  postproc::ResultWriter writer(folder, given.problem, given.resolved, [&](std::string_view, double) {
    if (++reports == stop) {
      throw Interrupted();
    }
  });
  const auto earlier = postproc::read_unfinished_run(out);
  writer.keep_checkpoints(
      {input_checksums(given), 1e9, [](std::string_view reason) { ADD_FAILURE() << reason; }},
      earlier ? &*earlier : nullptr);
  try {
    writer.finish(solver::simulate(given.problem, writer, 2,
                                   earlier ? earlier->checkpoint : std::vector<solver::Array>()));
  } catch (const Interrupted&) {
    EXPECT_FALSE(exists(out / "summary.json"));
  }
  return reports;
}

/// One run is stopped again and again, in the coarse solve too. Transient heat reuses a factorisation for
/// steps that differ in their last digits, so only that case is not the same to the bit.
void expect_unbroken_results(const fs::path& file, const Arguments& settings, int sittings) {
  SCOPED_TRACE(file);
  const Case given = read_case(file, settings);
  const ScratchFolder unbroken;
  const ScratchFolder broken;
  const int reports = sit(given, unbroken.path());
  int stops = 0;
  // A sitting makes up to four reports before its first step.
  while (!exists(broken.path() / "summary.json") && stops <= reports) {
    sit(given, broken.path(), 5 + reports / sittings);
    ++stops;
  }
  EXPECT_GT(stops, 1);
  expect_same_results(broken.path(), unbroken.path(), given.problem.heat.is_transient ? 1e-9 : 0);
}

fs::path example(const std::string& name) {
  return examples / name / (name + ".toml");
}

TEST(Checkpoint, CarriesHeatDutiesAndRestoration) {
  const Arguments small{"mesh.refinement=0.3", "run.frames=3"};
  expect_unbroken_results(example("piston-ring"), small, 4);
  Arguments heated{"heat.enabled=true", "damage.realisations=0", "mesh.refinement=0.3", "run.cycles=2000"};
  for (const char* material : {"materials.pad.", "materials.flat."}) {
    for (const char* key : {"density=7850 kg/m^3", "conductivity=45 W/(m K)", "specific_heat=470 J/(kg K)",
                            "thermal_expansion=1.2e-5 1/K"}) {
      heated.push_back(std::string(material) + key);
    }
  }
  expect_unbroken_results(resume_cases / "fretting.toml", heated, 4);
  expect_unbroken_results(example("twin-disc"), small, 4);
  const Arguments temperature_rise{"mesh.refinement=0.5",
                                   "run.frames=3",
                                   "heat.mode=transient",
                                   "materials.pad_steel.density=7850 kg/m^3",
                                   "materials.pad_steel.specific_heat=470 J/(kg K)",
                                   "damage.chain=bernoulli",
                                   "run.cycles=40",
                                   "duty=[{cycles=15}, {cycles=10, friction=0.15}]"};
  expect_unbroken_results(example("sliding-pad"), temperature_rise, 4);
}

TEST(Checkpoint, DISABLED_CarriesEveryExample) {
  for (const auto& folder : fs::directory_iterator(examples)) {
    if (const fs::path file = example(folder.path().filename()); !read_case(file).fields) {
      std::cout << file << "\n";
      expect_unbroken_results(file, {}, 4);
    }
  }
}

std::vector<std::string> changes(const Case& earlier, const Case& given) {
  return case_changes(given, input_checksums(given),
                      {.resolved_case = earlier.resolved, .inputs = input_checksums(earlier)});
}

TEST(CaseChanges, NameTheKey) {
  const fs::path file = resume_cases / "fretting.toml";
  const Case earlier = read_case(file);
  EXPECT_THAT(changes(earlier, read_case(file, {"run.cycles=1e6", "damage.states=10", "damage.seed=7.0"})),
              IsEmpty());
  for (const auto& [setting, key] :
       {std::pair{"damage.seed=8", "damage.seed = 8: the run to resume had 7"},
        {"run.frames=7", "run.frames"},
        {"mesh.fine_half_width=1 mm", "mesh.fine_half_width"},
        {"materials.flat.kinetics.attempt_time=1e-12 s", "materials.flat.kinetics.attempt_time"},
        {"contact.friction={formula='0.6'}", "contact.friction"},
        {"probes=[{name='a', body='flat', at=['0 m', '0 m']}]", "probes"}}) {
    const Case changed = read_case(file, {setting});
    EXPECT_THAT(changes(earlier, changed), ElementsAre(HasSubstr(key)));
    EXPECT_THAT(changes(changed, earlier), testing::SizeIs(1));
  }
}

TEST(CaseChanges, FollowTheContentsOfFilesAndNotTheirPlace) {
  struct Edit {
    std::string example, file, from, to, key;
  };
  for (const Edit& edit : {Edit{"piston-ring", "gas-load.csv", ",900", ",901", "contact.normal_load"},
                           Edit{"rough-fretting", "profile.csv", "-0.0767", "-0.0768", ".roughness.file"},
                           Edit{"journal-bush", "journal.msh", "-12.1243", "-12.1244", ".mesh"}}) {
    const ScratchFolder moved;
    fs::copy(examples / edit.example, moved.path());
    const Case earlier = read_case(example(edit.example));
    const fs::path file = moved.path() / (edit.example + ".toml");
    EXPECT_THAT(changes(earlier, read_case(file)), IsEmpty());
    std::string text = text_of(moved.path() / edit.file);
    moved.put(edit.file, text.replace(text.rfind(edit.from), edit.from.size(), edit.to));
    EXPECT_THAT(changes(earlier, read_case(file)), testing::Contains(HasSubstr(edit.key))) << edit.file;
  }
}

TEST(ReleasedFormat, OpensWholeAndIsCheckedWhenSolvedAgain) {
  postproc::StoredRun run = postproc::read_finished_run(resume_cases / "format-1").value();
  std::vector<double> cycles;
  postproc::read_frames(run, [&](const solver::Frame& frame) { cycles.push_back(frame.cycle); });
  EXPECT_THAT(cycles, ElementsAre(200, 400));
  EXPECT_THAT(run.checkpoint, IsEmpty());

  const Case other = read_case(resume_cases / "format-1/case.toml", {"contact.friction=0.35"});
  EXPECT_THAT(case_changes(other, {}, run), ElementsAre(HasSubstr("contact.friction")));
  const auto silent = [](std::string_view, double) {};
  EXPECT_THAT(rebuild_checkpoint(other, 400, 1, {}, silent, run).mismatch,
              HasSubstr("% from the stored /history/"));
  EXPECT_THAT(run.checkpoint, IsEmpty());

  // With no checksums in the file, a changed mesh could be the cause.
  run.history = {{.name = "cycle", .values = {300}}};
  const Case meshed = read_case(resume_cases / "released/cube.toml");
  EXPECT_THAT([&] { rebuild_checkpoint(meshed, 400, 1, {}, silent, run); },
              ThrowsMessage<BadInput>(HasSubstr("the file in bodies.cube.mesh")));
}

TEST(Checkpoint, IsRefusedIfDamaged) {
  const ScratchFolder folder;
  sit(read_case(resume_cases / "format-1/case.toml"), folder.path(), 4);
  const fs::path name = ".tribodamage-checkpoint/checkpoint.h5";
  const std::string whole = text_of(folder.path() / name);
  const auto stored = postproc::read_unfinished_run(folder.path()).value().checkpoint;
  const auto& values =
      std::ranges::max_element(stored, {}, [](const auto& array) { return array.values.size(); })->values;
  std::string flipped = whole;
  flipped.at(whole.find(
      std::string_view(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)))) ^= 1;
  for (const std::string& damaged : {flipped, whole.substr(0, whole.size() / 2), std::string()}) {
    folder.put(name, damaged);
    EXPECT_THAT([&] { postproc::read_unfinished_run(folder.path()); },
                ThrowsMessage<BadInput>(HasSubstr("damaged")));
  }
}

}  // namespace
}  // namespace tribodamage::cases
