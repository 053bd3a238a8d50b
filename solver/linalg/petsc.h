#pragma once

#include <petscksp.h>

#include "solver/parallel/ranks.h"

namespace tribodamage::solver {

/// Starts PETSc, and MPI for a process that is alone, unless they run already. All ranks call it together.
MPI_Comm petsc_communicator(const Ranks& ranks);

/// Throws for a PETSc error.
void check(PetscErrorCode code);

/// Destroys a PETSc object.
template <typename Object, PetscErrorCode (*destroy)(Object*)>
class Owned {
 public:
  Owned() = default;
  ~Owned() { destroy(&object_); }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  void reset() { destroy(&object_); }
  [[nodiscard]] Object get() const { return object_; }
  /// For the call that creates it.
  [[nodiscard]] Object* place() { return &object_; }

 private:
  Object object_ = nullptr;
};

using OwnedMatrix = Owned<Mat, MatDestroy>;
using OwnedVector = Owned<Vec, VecDestroy>;
using OwnedSolver = Owned<KSP, KSPDestroy>;

}  // namespace tribodamage::solver
