#include "postproc/folder/output_folder.h"

#include <gmock/gmock.h>

#include "materials/base/failure.h"
#include "tests/postproc/scratch_folder.h"

namespace tribodamage::postproc {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;
using testing::ThrowsMessage;

void publish_summary(const std::filesystem::path& path, bool force) {
  OutputFolder folder(path, force);
  folder.write_text("summary.json", "new");
  EXPECT_NE((std::ostringstream() << std::ifstream(path / "summary.json").rdbuf()).str(), "new");
  folder.publish();
}

TEST(OutputFolder, MakesItsParentsAndShowsFilesOnlyOncePublished) {
  const ScratchFolder scratch;
  publish_summary(scratch.path() / "a/b.out/", false);
  EXPECT_THAT(scratch.contents(),
              ElementsAre(Pair("a/", ""), Pair("a/b.out/", ""), Pair("a/b.out/summary.json", "new")));
}

TEST(OutputFolder, LeavesNothingOfAnUnfinishedRun) {
  const ScratchFolder scratch;
  OutputFolder(scratch.path() / "a/b.out", false).write_text("volume/volume_0000.vtu", "new");
  OutputFolder::verify(scratch.path() / "c.out", false);
  EXPECT_THAT(scratch.contents(), IsEmpty());
}

TEST(OutputFolder, RefusesEarlierResultsUnlessForced) {
  for (const char* name : {"summary.json", "results.h5", "cracks.pvd", "cycle/cycle_12345.vtu"}) {
    const ScratchFolder scratch;
    scratch.put(name, "old");
    const auto before = scratch.contents();
    EXPECT_THAT([&] { OutputFolder::verify(scratch.path(), false); },
                ThrowsMessage<BadInput>(HasSubstr("--force")));
    OutputFolder(scratch.path(), true).write_text(name, "never published");
    EXPECT_EQ(scratch.contents(), before);
  }
}

TEST(OutputFolder, ReplacesAllItsOwnFilesAndNoOthers) {
  const ScratchFolder scratch;
  for (const char* name :
       {"notes.txt", "volume/slice.vtu", "volume/volume_1.vtu", "volume/volume_0001.png"}) {
    scratch.put(name, "the user's");
  }
  OutputFolder::verify(scratch.path(), false);
  auto wanted = scratch.contents();
  wanted["summary.json"] = "new";
  for (const char* name :
       {"summary.json", "history.csv", "volume/volume_0007.vtu", "cracks/cracks_0000.vtu"}) {
    scratch.put(name, "old");
  }
  publish_summary(scratch.path(), true);
  EXPECT_EQ(scratch.contents(), wanted);
}

TEST(OutputFolder, PutsEarlierResultsBackIfPublishingFails) {
  const ScratchFolder scratch;
  scratch.put("summary.json", "old");
  scratch.put("volume/volume_0000.vtu", "old");
  const auto before = scratch.contents();
  {
    OutputFolder folder(scratch.path(), true);
    folder.write_text("summary.json", "new");
    // The old summary can be set aside, but this file blocks the old frame.
    scratch.put(folder.stage("summary.json").parent_path() / "replaced/volume", "");
    EXPECT_THROW(folder.publish(), WriteFailure);
  }
  EXPECT_EQ(scratch.contents(), before);
}

TEST(OutputFolder, DiscardsWhatAKilledRunStaged) {
  const ScratchFolder scratch;
  scratch.put(".tribodamage-lock", "");
  scratch.put(".tribodamage-unfinished/volume/volume_0000.vtu", "half");
  publish_summary(scratch.path(), false);
  EXPECT_THAT(scratch.contents(), ElementsAre(Pair("summary.json", "new")));
}

TEST(OutputFolder, ShowsFilesInPlaceOfEarlierResults) {
  const ScratchFolder scratch;
  for (const char* name : {"notes.txt", "results.h5", "summary.json", "cycle/cycle_0003.vtu"}) {
    scratch.put(name, "old");
  }
  {
    OutputFolder folder(scratch.path(), OutputFolder::ToResume());
    folder.keep_until_published("results.h5");
    folder.write_text("volume.pvd", "new");
    folder.show();
    folder.write_text("volume.pvd", "never shown");
  }
  EXPECT_THAT(scratch.contents(),
              ElementsAre(Pair("notes.txt", "old"), Pair("results.h5", "old"), Pair("volume.pvd", "new")));
}

TEST(OutputFolder, DiscardsACheckpointOnlyWithForce) {
  const ScratchFolder scratch;
  scratch.put(".tribodamage-checkpoint/checkpoint.h5", "hours of work");
  const auto before = scratch.contents();
  EXPECT_THAT([&] { publish_summary(scratch.path(), false); },
              ThrowsMessage<BadInput>(HasSubstr("--resume")));
  OutputFolder::verify(scratch.path(), true);
  OutputFolder(scratch.path(), OutputFolder::ToResume()).write_text("history.csv", "never published");
  EXPECT_EQ(scratch.contents(), before);
  publish_summary(scratch.path(), true);
  EXPECT_THAT(scratch.contents(), ElementsAre(Pair("summary.json", "new")));
}

TEST(OutputFolder, AdmitsOneRunAtATime) {
  const ScratchFolder scratch;
  {
    OutputFolder first(scratch.path(), false);
    first.write_text("history.csv", "first");
    EXPECT_THAT([&] { OutputFolder::verify(scratch.path(), true); },
                ThrowsMessage<BadInput>(HasSubstr("another run")));
    first.publish();
  }
  OutputFolder::verify(scratch.path(), true);
  EXPECT_THAT(scratch.contents(), ElementsAre(Pair("history.csv", "first")));
}

TEST(OutputFolder, FindsAPlaceThatCannotBeWrittenAtOnce) {
  const ScratchFolder scratch;
  scratch.put("file", "");
  scratch.put("a/volume", "");
  scratch.put("b/summary.json/notes.txt", "");
  scratch.put("c/notes.txt", "");
  std::filesystem::create_directory_symlink("../a", scratch.path() / "c/surface");
  const auto before = scratch.contents();
  for (const char* name : {"file", "file/below", "a", "b", "c"}) {
    EXPECT_THROW(OutputFolder::verify(scratch.path() / name, true), WriteFailure) << name;
  }
  EXPECT_THROW(OutputFolder::verify("", true), BadInput);
  EXPECT_EQ(scratch.contents(), before);
}

TEST(OutputFolder, StagesOnlyResultFiles) {
  const ScratchFolder scratch;
  EXPECT_THROW(OutputFolder(scratch.path(), false).write_text("notes.txt", ""), std::logic_error);
}

}  // namespace
}  // namespace tribodamage::postproc
