#include "solver/linalg/petsc.h"

#include <array>
#include <cstdlib>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <unistd.h>

namespace tribodamage::solver {
namespace {

/// A process that a script under mpirun has started must not pass for one of its ranks. Nor need it start a
/// daemon, or look for a network.
void isolate_from_launchers() {
  std::vector<std::string> inherited;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (const std::string_view text = *entry; text.starts_with("OMPI_") || text.starts_with("PMIX_")) {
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
  int has_mpi = 0;
  MPI_Initialized(&has_mpi);
  if (has_mpi == 0) {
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
