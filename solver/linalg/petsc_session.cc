#include "solver/linalg/petsc_session.h"

#include "solver/linalg/petsc.h"

namespace tribodamage::solver {
namespace {

bool mpi_is_running() {
  int has_ended = 0;
  MPI_Finalized(&has_ended);
  return !petsc_would_start_mpi() && has_ended == 0;
}

}  // namespace

bool petsc_would_start_mpi() {
  int has_started = 0;
  MPI_Initialized(&has_started);
  return has_started == 0;
}

PetscSession::PetscSession()
    : ends_petsc_(mpi_is_running() && PetscInitializeCalled == PETSC_FALSE),
      world_(ends_petsc_ ? MPI_Comm_c2f(PETSC_COMM_WORLD) : 0) {}

PetscSession::~PetscSession() {
  if (ends_petsc_ && PetscInitializeCalled == PETSC_TRUE) {
    PetscPopErrorHandler();
    PetscFinalize();
    PETSC_COMM_WORLD = MPI_Comm_f2c(world_);
  }
}

}  // namespace tribodamage::solver
