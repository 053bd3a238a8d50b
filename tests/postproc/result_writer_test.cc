#include "postproc/result_writer.h"

#include <csignal>
#include <functional>
#include <limits>
#include <set>

#include <gmock/gmock.h>
#include <sys/resource.h>

#include "materials/base/failure.h"
#include "materials/base/infinity.h"
#include "postproc/summary/summary_json.h"
#include "tests/postproc/sample_run.h"
#include "tests/postproc/scratch_folder.h"

namespace tribodamage::postproc {
namespace {

/// Stands in for a full disk: while it lives, no file can grow past a size.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : earlier_handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &earlier_);
    const rlimit limit{bytes, earlier_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &earlier_);
    std::signal(SIGXFSZ, earlier_handler_);
  }
  FileSizeLimit(const FileSizeLimit&) = delete;
  FileSizeLimit& operator=(const FileSizeLimit&) = delete;

 private:
  void (*earlier_handler_)(int);
  rlimit earlier_{};
};

void use_writer(const std::function<void(ResultWriter&)>& action,
                ResultWriter::ProgressListener listener = {}) {
  const ScratchFolder scratch;
  const solver::Problem problem = sample_problem();
  OutputFolder folder(scratch.path(), false);
  ResultWriter writer(folder, problem, sample_case, std::move(listener));
  action(writer);
}

TEST(ResultWriter, WritesTheTextFiles) {
  const ScratchFolder scratch;
  write_sample_run(scratch.path(), 1);
  const auto files = scratch.contents();
  EXPECT_EQ(files.at("case.resolved.toml"), sample_case);
  EXPECT_EQ(files.at("summary.json"), summary_json(sample_problem(), sample_summary()));
  EXPECT_EQ(files.at("history.csv"),
            "cycle [1],\"<a&\"\"b\"\">,в/50% [m]\",'=1+1 [K]\n"
            "0,,1e-300\n"
            "1000000000,0.30000000000000004,-2\n");
}

TEST(ResultWriter, LeavesNoTraceOfALongerEarlierRun) {
  const ScratchFolder fresh;
  const ScratchFolder reused;
  write_sample_run(fresh.path(), 2);
  write_sample_run(reused.path(), 5);
  write_sample_run(reused.path(), 2);
  EXPECT_TRUE(reused.contents() == fresh.contents());
}

TEST(ResultWriter, ReportsAFullDiskAtAnyPointAndKeepsTheEarlierResultsOrItsOwnFrames) {
  const ScratchFolder scratch;
  write_sample_run(scratch.path(), 2);
  const auto whole = scratch.contents();
  std::set<std::size_t> file_counts;
  for (std::size_t bytes = 0; bytes < whole.at("results.h5").size(); bytes += 997) {
    write_sample_run(scratch.path(), 2);
    std::string message;
    try {
      const FileSizeLimit limit(bytes);
      write_sample_run(scratch.path(), 2);
    } catch (const WriteFailure& failure) {
      message = failure.what();
    }
    EXPECT_THAT(message, testing::HasSubstr("File too large")) << bytes;
    const auto left = scratch.contents();
    file_counts.insert(left.size());
    ASSERT_TRUE(left == whole || !(left.contains("summary.json") || left.contains("results.h5"))) << bytes;
    for (const auto& [name, text] : left) {
      ASSERT_TRUE(name.ends_with(".pvd") ? text.ends_with("</VTKFile>\n") : text == whole.at(name)) << name;
    }
    EXPECT_EQ(left.at("volume.pvd").find("volume_0001") != std::string::npos,
              left.contains("volume/volume_0001.vtu"));
  }
  EXPECT_EQ(file_counts.size(), 3U);  // the earlier run, one frame, and two
}

TEST(ResultWriter, RefusesMalformedGrids) {
  const std::vector<std::function<void(solver::Grid&)>> faults{
      [](solver::Grid& grid) { grid.cell_data[1].values[0] = std::numeric_limits<double>::quiet_NaN(); },
      [](solver::Grid& grid) { grid.point_data[0].values[3] = infinity; },
      [](solver::Grid& grid) { grid.points[4] = -infinity; },
      [](solver::Grid& grid) { grid.cell_data[0].values[0] = 0.5; },
      [](solver::Grid& grid) { grid.cell_data[1].values.clear(); },
      [](solver::Grid& grid) { grid.cell_data[1].name = "body"; },
      [](solver::Grid& grid) { grid.point_data[0].component_names.pop_back(); },
      [](solver::Grid& grid) { grid.connectivity[8] = 9; },
      [](solver::Grid& grid) {
        grid.offsets = {0, 8};
      },
      [](solver::Grid& grid) { grid.shape = solver::CellShape::quadratic_line; }};
  for (const auto& spoil : faults) {
    solver::Frame frame = sample_frame(10);
    spoil(frame.volume);
    use_writer([&frame](ResultWriter& writer) {
      EXPECT_THROW(writer.on_frame(frame), std::logic_error);
      EXPECT_THROW(writer.on_instant(0, frame.volume), std::logic_error);
    });
  }
}

TEST(ResultWriter, RefusesRepeatedFramesChangedColumnsAndAnInfiniteState) {
  use_writer([](ResultWriter& writer) {
    writer.on_frame(sample_frame(10));
    EXPECT_THROW(writer.on_frame(sample_frame(10)), std::logic_error);
    writer.on_step({{"cycle", "1", 0}});
    EXPECT_THROW(writer.on_step({{"time", "s", 0}}), std::logic_error);
    EXPECT_THROW(writer.on_state({{"gap", "m", 1, {std::numeric_limits<double>::infinity()}}}),
                 std::logic_error);
  });
}

TEST(ResultWriter, LetsItsListenerStopTheRun) {
  use_writer([](ResultWriter& writer) { EXPECT_THROW(writer.on_progress("solving", 0.5), Interrupted); },
             [](std::string_view, double) { throw Interrupted(); });
}

}  // namespace
}  // namespace tribodamage::postproc
