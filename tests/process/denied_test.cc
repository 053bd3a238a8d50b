#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <vector>

#include <cblas.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cases/cli/command/launch.h"
#include "cases/cli/command/outcome.h"
#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "postproc/folder/output_folder.h"
#include "tests/postproc/scratch_folder.h"

namespace {

int flock_error = 0;

}  // namespace

/// The file system of these tests has no locks.
extern "C" int flock(int /*descriptor*/, int /*operation*/) {
  errno = flock_error;
  return -1;
}

namespace tribodamage::cases {
namespace {

using testing::ExitedWithCode;

TEST(FileSystemWithoutLocks, GivesOneWarningAndTheResults) {
  const postproc::ScratchFolder scratch;
  testing::internal::CaptureStderr();
  for (const int error : {ENOSYS, ENOLCK, EOPNOTSUPP}) {
    flock_error = error;
    postproc::OutputFolder folder(scratch.path(), true);
    folder.write_text("summary.json", "new");
    folder.publish();
  }
  EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::MatchesRegex("warning .no_lock.[^\n]*\n"));
  EXPECT_THAT(scratch.contents(), testing::ElementsAre(testing::Pair("summary.json", "new")));
  flock_error = EIO;
  EXPECT_THROW(postproc::OutputFolder(scratch.path(), true), WriteFailure);
}

#ifndef __SANITIZE_ADDRESS__  // it needs terabytes of addresses

/// Exits with the status of `work`, or by SIGALRM if that hangs.
[[noreturn]] void run_within(rlim_t addresses, const std::function<void()>& work) {
  const rlimit limit{.rlim_cur = addresses, .rlim_max = addresses};
  setrlimit(RLIMIT_AS, &limit);
  alarm(20);
  std::_Exit(exit_status_of(work));
}

[[noreturn]] void multiply_with_room(rlim_t mebibytes) {
  constexpr int size = 300;  // too large for the kernels that need no buffer
  const std::vector<double> ones(size * size, 1);
  std::vector<double> product(ones.size());
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  run_within((pages * getpagesize()) + (mebibytes * limits::mebibyte), [&] {
    for (int repeat = 0; repeat < 3; ++repeat) {
      cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, size, size, 1, ones.data(), size,
                  ones.data(), size, 1, product.data(), size);
    }
    if (product.back() != 3 * size) {
      throw NoConvergence("the product is wrong");
    }
  });
}

TEST(LimitOfAddressesDeathTest, EndsAProductThatHasNoRoomAndNoOther) {
  // The child starts anew, with OpenBLAS on one thread as in the solver.
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  setenv("OPENBLAS_NUM_THREADS", "1", 1);  // NOLINT(concurrency-mt-unsafe): no other thread reads it
  EXPECT_EXIT(multiply_with_room(60), ExitedWithCode(1), "out of memory, as ulimit -v allows");
  EXPECT_EXIT(multiply_with_room(160), ExitedWithCode(0), "");
}

TEST(LimitOfAddressesDeathTest, IsRefusedIfTheSolverCouldNotLoad) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  setenv("OPENBLAS_NUM_THREADS", "1", 1);  // NOLINT(concurrency-mt-unsafe): no other thread reads it
  EXPECT_EXIT(run_within(400 * limits::mebibyte, require_room_for_solver), ExitedWithCode(2),
              "allows 400 MiB");
  EXPECT_EXIT(run_within(2048 * limits::mebibyte, require_room_for_solver), ExitedWithCode(0), "");
}

#endif

}  // namespace
}  // namespace tribodamage::cases
