#pragma once

namespace tribodamage::solver {

/// Whether an iterative solve would have to start MPI, which a process can do only once.
bool petsc_would_start_mpi();

/// Ends PETSc when it goes, if a solve has started that meanwhile on the process's own MPI. Nothing that
/// holds a PETSc object may outlive it.
class PetscSession {
 public:
  PetscSession();
  ~PetscSession();
  PetscSession(const PetscSession&) = delete;
  PetscSession& operator=(const PetscSession&) = delete;

 private:
  bool ends_petsc_;
  int world_;  ///< PETSC_COMM_WORLD as it was, in MPI's Fortran form
};

}  // namespace tribodamage::solver
