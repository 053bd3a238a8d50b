// The library leaves its caller's process as it found it. This program has OpenMP, BLAS, deal.II, HDF5 and
// MPI of its own.

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

#include <cblas.h>
#include <gmock/gmock.h>
#include <hdf5.h>
#include <malloc.h>
#include <mpi.h>
#include <petscsys.h>
#include <tribodamage.h>
#include <udunits2.h>
#include <unistd.h>

// After GoogleMock, which its macro Assert would break.
#include <deal.II/base/multithread_info.h>

#include "tests/postproc/scratch_folder.h"

// What GCC calls for `#pragma omp parallel`.
// NOLINTNEXTLINE(readability-identifier-naming): libgomp's name
extern "C" void GOMP_parallel(void (*region)(void*), void* data, unsigned int threads, unsigned int flags);

namespace tribodamage {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// Its life is 1 / (1e-11 × 100 MPa) seconds.
constexpr const char* pressed_block = R"(format = 1
model = { geometry = "3d" }
materials.steel = { youngs_modulus = "200 GPa", poissons_ratio = 0.3, kinetics.linear.factor = 1e-11 }
bodies.block = { material = "steel", shape = "block", length = "1 mm", width = "1 mm", height = "1 mm" }
boundaries = [
  { body = "block", on = "left", fix = ["x"] },
  { body = "block", on = "front", fix = ["y"] },
  { body = "block", on = "bottom", fix = ["z"] },
  { body = "block", on = "top", pressure = "100 MPa" },
]
motion = { kind = "static", period = "1 s" }
mesh = { refinement = 0.5 }
run = { frames = 1 }
)";

int team_size() {
  std::atomic<int> members = 0;
  GOMP_parallel([](void* count) { ++*static_cast<std::atomic<int>*>(count); }, &members, 3, 0);
  return members;
}

/// Where malloc puts large blocks shows its threshold.
bool maps_large_blocks() {
  const std::size_t before = mallinfo2().hblks;
  void* volatile block = std::malloc(std::size_t{30} << 20U);
  const bool is_mapped = mallinfo2().hblks > before;
  std::free(block);
  return is_mapped;
}

std::vector<std::string> process_state() {
  std::vector<std::string> state;
  const auto note = [&](const auto&... parts) {
    std::ostringstream line;
    ((line << parts << ' '), ...);
    state.push_back(line.str());
  };
  for (char** entry = environ; *entry != nullptr; ++entry) {
    note(*entry);
  }
  sigset_t blocked;
  pthread_sigmask(SIG_SETMASK, nullptr, &blocked);
  for (int signal = 1; signal < 32; ++signal) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    note("signal", signal, reinterpret_cast<void*>(action.sa_handler),
         action.sa_flags & (SA_SIGINFO | SA_RESTART), sigismember(&blocked, signal));
  }
  H5E_auto2_t printer = nullptr;
  H5Eget_auto2(H5E_DEFAULT, &printer, nullptr);
  note("HDF5", reinterpret_cast<void*>(printer));
  const ut_error_message_handler handler = ut_set_error_message_handler(ut_ignore);
  ut_set_error_message_handler(handler);
  note("UDUNITS", reinterpret_cast<void*>(handler));
  note("threads", team_size(), openblas_get_num_threads(), dealii::MultithreadInfo::n_threads());
  note("malloc", maps_large_blocks());
  int has_mpi = 0;
  MPI_Initialized(&has_mpi);
  note("MPI", has_mpi, "PETSc", PetscInitializeCalled, PETSC_COMM_WORLD);
  return state;
}

class Host : public testing::Test, public postproc::ScratchFolder {
 protected:
  static void SetUpTestSuite() {
    mallopt(M_MMAP_THRESHOLD, 512 << 10);
    openblas_set_num_threads(2);
    dealii::MultithreadInfo::set_thread_limit(2);
    struct sigaction action {};
    action.sa_sigaction = [](int, siginfo_t*, void*) { _exit(1); };
    action.sa_flags = SA_SIGINFO;
    sigaction(SIGTERM, &action, nullptr);
    add_rate_law("linear", {{"factor", ""}}, [](const Constants& given) {
      return [factor = given.at("factor")](double stress, double) { return factor * (stress + 1e6) / 1.01; };
    });
    add_rate_law("fatal", {},
                 [](const Constants&) { return [](double, double) { return 1.0 + raise(SIGKILL); }; });
  }

  [[nodiscard]] Results run_block(const std::string& solver,
                                  const std::string& setting = "run.cycles=1") const {
    put("block.toml", pressed_block);
    return run({path() / "block.toml", "--out", path() / "out", "--force", "--set", "run.solver=" + solver,
                "--set", setting});
  }

  void expect_no_trace_of(const std::string& solver) const {
    SCOPED_TRACE(solver);
    const std::vector<std::string> before = process_state();
    srandom(7);
    const long first_draw = random();
    srandom(7);
    const Results results = run_block(solver);
    EXPECT_EQ(random(), first_draw);
    EXPECT_THAT(process_state(), testing::ContainerEq(before));
    EXPECT_NEAR(results.numbers.at("bodies.block.life.mean"), 1000, 0.1);
    EXPECT_EQ(results.numbers.at("cost.linear_iterations") > 0, solver == "iterative");
  }
};

TEST_F(Host, HasItsOwnOpenMp) {
  EXPECT_EQ(team_size(), 3);
}

TEST_F(Host, GetsTheNumbersOfARunThatHadFinished) {
  const Results first = run_block("direct");
  const Results again =
      run({path() / "block.toml", "--out", path() / "out", "--resume", "--set", "run.cycles=1"});
  EXPECT_EQ(again.numbers, first.numbers);
  EXPECT_EQ(again.warnings, first.warnings);
}

/// MPI has one life in a process, so this is one test.
TEST_F(Host, IsLeftAsItWasBeforeDuringAndAfterItsOwnMpi) {
  expect_no_trace_of("direct");
  expect_no_trace_of("iterative");
  EXPECT_THAT([&] { (void)run_block("iterative", "boundaries[3].pressure={formula='sqrt(z - 1)'}"); },
              ThrowsMessage<Failure>(HasSubstr("boundaries[3].pressure")));
  EXPECT_THAT([&] { (void)run_block("iterative", "materials.steel.kinetics={fatal={}}"); },
              ThrowsMessage<std::runtime_error>(HasSubstr("ended early: Killed")));

  // A process alone needs no daemon and no network.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 1);
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 1);
  setenv("OMPI_MCA_pml", "ob1", 1);
  setenv("OMPI_MCA_btl", "self", 1);
  ASSERT_EQ(MPI_Init(nullptr, nullptr), MPI_SUCCESS);
  expect_no_trace_of("iterative");
  expect_no_trace_of("iterative");
  ASSERT_EQ(MPI_Finalize(), MPI_SUCCESS);

  expect_no_trace_of("direct");
  EXPECT_THAT([&] { (void)run_block("iterative"); },
              ThrowsMessage<Failure>(HasSubstr("before MPI_Finalize")));
}

}  // namespace
}  // namespace tribodamage
