#include "solver/linalg/petsc.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <unistd.h>

#include "materials/base/failure.h"
#include "solver/linalg/petsc_session.h"

// NOLINTNEXTLINE(readability-identifier-naming): PETSc's name, from a private header
extern "C" PetscErrorCode KSPGuessCreate_Fischer(KSPGuess guess);

namespace tribodamage::solver {
namespace {

/// By the variables that begin so, Open MPI takes a process for a rank of mpirun, srun, Flux or jsrun.
constexpr std::array launcher_prefixes{"OMPI_", "PMIX_", "PMI_", "SLURM_", "FLUX_", "JSM_"};

/// A process that runs alone within a launcher's job must not pass for one of its ranks. Nor need it start a
/// daemon, or look for a network. This is for a process of our own: the library solves in a child instead.
void isolate_from_launchers() {
  std::vector<std::string> inherited;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (std::ranges::any_of(launcher_prefixes,
                            [&](const char* prefix) { return text.starts_with(prefix); })) {
      inherited.emplace_back(text.substr(0, text.find('=')));
    }
  }
  for (const std::string& name : inherited) {
    unsetenv(name.c_str());
  }
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 1);
  // All such processes would take one temporary folder, and the first to end would remove it.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 1);
  setenv("OMPI_MCA_pml", "ob1", 1);
  setenv("OMPI_MCA_btl", "self", 1);
}

void start_petsc() {
  int has_ended = 0;
  MPI_Finalized(&has_ended);
  if (has_ended != 0) {
    throw BadInput("run.solver",
                   "the iterative solver needs MPI, which this program has ended. Run the case before "
                   "MPI_Finalize, or set \"direct\"");
  }
  if (petsc_would_start_mpi()) {
    isolate_from_launchers();
  } else {
    PETSC_COMM_WORLD = MPI_COMM_SELF;  // other ranks may be running other cases
  }
  check(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));

  // PETSc keeps these.
  static std::array<std::string, 2> words{"tribodamage", "-skip_petscrc"};
  static std::array<char*, 3> arguments{words[0].data(), words[1].data(), nullptr};
  int count = 2;
  char** first = arguments.data();
  check(PetscInitialize(&count, &first, nullptr, nullptr));
  check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  // PETSc 3.18 forgets its kinds of first guess when it ends, and does not list them again.
  check(KSPGuessRegister(KSPGUESSFISCHER, KSPGuessCreate_Fischer));
}

}  // namespace

MPI_Comm petsc_communicator(const Ranks& ranks) {
  if (PetscInitializeCalled == PETSC_FALSE) {
    start_petsc();
  }
  ranks.agree();
  return ranks.is_alone() ? PETSC_COMM_SELF : MPI_Comm_f2c(ranks.communicator());
}

void check(PetscErrorCode code) {
  if (code == 0) {
    return;
  }
  if (code == PETSC_ERR_MEM) {
    throw std::bad_alloc();
  }
  const char* text = nullptr;
  PetscErrorMessage(code, &text, nullptr);
  throw std::runtime_error(std::string("PETSc: ") + (text != nullptr ? text : "an unknown error"));
}

}  // namespace tribodamage::solver
