#include "solver/linalg/multigrid.h"

#include <algorithm>
#include <cmath>
#include <string>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "solver/linalg/level_matrices.h"
#include "solver/linalg/upwinding.h"

namespace tribodamage::solver {
namespace {

constexpr int most_iterations = 500;
constexpr int remembered_solutions = 24;

/// The two levels are added for elasticity, which keeps the preconditioner positive, and costs half as much.
constexpr const char* elastic_options =
    "-elastic_ksp_type cg -elastic_ksp_norm_type natural -elastic_pc_mg_type additive"
    " -elastic_mg_levels_sub_pc_type icc";
/// No pivot is too small, as in SI a cell's volume is tiny.
constexpr const char* scalar_options =
    "-scalar_ksp_type gmres -scalar_ksp_gmres_restart 50 -scalar_mg_levels_sub_pc_factor_zeropivot 0";

std::string options_of(const std::string& prefix) {
  return fmt::format(
      "{0}levels_ksp_type richardson {0}levels_ksp_max_it 1 {0}levels_pc_type bjacobi {0}coarse_pc_type hypre"
      " {1}coarsen_type HMIS {1}interp_type ext+i {1}P_max 4 {1}strong_threshold 0.25 {1}no_CF"
      " {1}relax_type_down SOR/Jacobi {1}relax_type_up backward-SOR/Jacobi",
      "-" + prefix + "mg_", "-" + prefix + "mg_coarse_pc_hypre_boomeramg_");
}

}  // namespace

struct Multigrid::Solver {
  Solver(const SystemMatrix& matrix, Meter& given_meter)
      : dofs(matrix.dofs), meter(given_meter), fields(static_cast<int>(matrix.free.size() / dofs.size())) {
    make_prolongation(prolongation, dofs, matrix.free);
    check(MatCreateVecs(prolongation.get(), nullptr, load.place()));
    check(VecDuplicate(load.get(), solution.place()));
  }

  void set_up() {
    meter.time("preconditioner", [&] {
      check(KSPCreate(petsc_communicator(dofs.ranks), krylov.place()));
      check(PetscOptionsInsertString(nullptr, is_elastic() ? elastic_options : scalar_options));
      const std::string prefix = is_elastic() ? "elastic_" : "scalar_";
      check(PetscOptionsInsertString(nullptr, options_of(prefix).c_str()));
      KSP outer = krylov.get();
      check(KSPSetOptionsPrefix(outer, prefix.c_str()));
      check(KSPSetOperators(outer, fine.get(), fine.get()));
      check(KSPSetTolerances(outer, 0, 0, PETSC_DEFAULT, most_iterations));
      check(KSPSetConvergenceTest(outer, judge, this, nullptr));

      PC cycle = nullptr;
      KSP on_cells = nullptr;
      KSP on_corners = nullptr;
      check(KSPGetPC(outer, &cycle));
      check(PCSetType(cycle, PCMG));
      check(PCMGSetLevels(cycle, 2, nullptr));
      check(PCMGSetInterpolation(cycle, 1, prolongation.get()));
      check(PCMGGetSmoother(cycle, 1, &on_cells));
      check(KSPSetOperators(on_cells, fine.get(), shift > 0 ? shifted.get() : fine.get()));
      check(PCMGGetCoarseSolve(cycle, &on_corners));
      check(KSPSetOperators(on_corners, coarse.get(), coarse.get()));
      check(KSPSetFromOptions(outer));

      // Fischer's second model minimises the energy of the error, and his first the residual.
      KSPGuess guess = nullptr;
      check(KSPGetGuess(outer, &guess));
      check(KSPGuessSetType(guess, KSPGUESSFISCHER));
      check(KSPGuessFischerSetModel(guess, is_elastic() ? 2 : 1, remembered_solutions));

      check(KSPSetUp(outer));
      check(KSPSetUpOnBlocks(on_cells));
    });
    meter.count(&Cost::factorisations);
  }

  /// An incomplete factor may break down, as it does for a nearly incompressible material. Manteuffel's
  /// remedy is to make it of a matrix with a larger diagonal. Returns whether that can still be raised.
  bool shift_smoother() {
    shift = std::max(4 * shift, 0.005);
    if (shift > 10) {
      return false;
    }
    if (shifted.get() == nullptr) {
      check(MatDuplicate(fine.get(), MAT_COPY_VALUES, shifted.place()));
    }
    check(MatGetDiagonal(fine.get(), solution.get()));
    check(VecScale(solution.get(), 1 + shift));
    check(MatDiagonalSet(shifted.get(), solution.get(), INSERT_VALUES));
    krylov.reset();  // a failed solve leaves its mark, and may have spoilt the remembered solutions
    set_up();
    return true;
  }

  /// Returns why it has ended.
  KSPConvergedReason iterate() {
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    int iterations = 0;
    dofs.ranks.agree();
    check(KSPSolve(krylov.get(), load.get(), solution.get()));
    check(KSPGetConvergedReason(krylov.get(), &reason));
    check(KSPGetIterationNumber(krylov.get(), &iterations));
    meter.count(&Cost::linear_iterations, iterations);
    return reason;
  }

  /// The preconditioned residual estimates the error: in energy for elasticity, and else node by node.
  /// PETSc's own test would cost a cycle to learn the size of the solution.
  static PetscErrorCode judge(KSP /*krylov*/, PetscInt iteration, PetscReal error, KSPConvergedReason* reason,
                              void* context) {
    Solver& self = *static_cast<Solver*>(context);
    PetscErrorCode code = 0;
    if (iteration == 0) {
      double square = 0;
      code = VecDot(self.solution.get(), (self.is_elastic() ? self.load : self.solution).get(), &square);
      self.size = std::sqrt(std::abs(square) + error * error);
    }
    *reason = error <= self.tolerance * self.size ? KSP_CONVERGED_RTOL : KSP_CONVERGED_ITERATING;
    *reason = std::isfinite(error) ? *reason : KSP_DIVERGED_NANORINF;
    return code;
  }

  [[nodiscard]] bool is_elastic() const { return fields > 1; }

  const DofMap& dofs;
  Meter& meter;
  int fields;
  OwnedMatrix fine;
  OwnedMatrix coarse;
  OwnedMatrix prolongation;
  double shift = 0;
  OwnedMatrix shifted;  ///< `fine`, with its diagonal larger by that share
  OwnedVector load;
  OwnedVector solution;
  OwnedSolver krylov;
  double tolerance = 0;  ///< of the latest solve
  double size = 0;       ///< of its solution
  // A cycle's fields are asked for again by its frame.
  Vector last_load;
  Vector last_solution;
};

Multigrid::Multigrid(const SystemMatrix& matrix, Meter& meter)
    : solver_(std::make_unique<Solver>(matrix, meter)) {
  const DofMap& dofs = matrix.dofs;
  Condenser to_dofs(dofs);
  Condenser to_vertices(dofs.linear);
  {
    const CellList cell_dofs = to_dofs.dofs_of(matrix.cells);
    const Matrix free = matrix.free.reshaped(dofs.size(), solver_->fields);
    CellSum fine(solver_->fine, dofs, dofs, free, cell_dofs, true);
    CellSum coarse(solver_->coarse, dofs, dofs.linear, free(dofs.linear.places, Eigen::all),
                   to_vertices.dofs_of(cell_dofs), false);
    matrix.for_each_cell([&](std::span<const int> nodes, const Matrix& local) {
      to_vertices.reinit(to_dofs.reinit(nodes));
      const Matrix& on_dofs = to_dofs.condensed(local);
      fine.add(to_dofs.dofs(), on_dofs);
      coarse.add(to_vertices.dofs(), to_vertices.condensed(on_dofs));
    });
    fine.finish();
    coarse.finish();
  }
  solver_->set_up();
}

Multigrid::Multigrid(const SystemMatrix& matrix, const SparseMatrix& part, Meter& meter)
    : solver_(std::make_unique<Solver>(matrix, meter)) {
  {
    const DofMap& dofs = matrix.dofs;
    const SparseRows fine = part.topLeftCorner(dofs.size(), dofs.size());
    const SparseRows up = prolongation(dofs, matrix.free);
    sum_parts(solver_->fine, dofs, dofs, fine);
    // Linear cells have no bubbles, whose damping keeps a fast flow stable.
    sum_parts(solver_->coarse, dofs, dofs.linear,
              upwinded(SparseRows(up.transpose()) * SparseRows(fine * up)));
  }
  solver_->set_up();
}

Multigrid::~Multigrid() = default;

Vector Multigrid::solve(const Vector& load, double tolerance) const {
  const DofMap& dofs = solver_->dofs;
  const int fields = solver_->fields;
  if (load.isZero(0)) {
    return load;
  }
  if (tolerance >= solver_->tolerance && solver_->last_load.size() > 0 && load == solver_->last_load) {
    return solver_->last_solution;
  }
  const int first = dofs.first_owned(dofs);
  const int own = dofs.end_owned(dofs) - first;
  double* values = nullptr;
  check(VecGetArray(solver_->load.get(), &values));
  for (int k = 0; k < fields * own; ++k) {
    values[k] = load[k % fields * dofs.size() + first + k / fields];
  }
  check(VecRestoreArray(solver_->load.get(), &values));

  solver_->tolerance = std::max(tolerance, 1e-12);
  KSPConvergedReason reason = solver_->iterate();
  while (reason < 0 && solver_->shift_smoother()) {
    reason = solver_->iterate();
  }
  if (reason < 0) {
    throw NoConvergence(std::string("the iterative solve of a body's ") +
                        (solver_->is_elastic() ? "stress" : "heat") + " does not converge (" +
                        KSPConvergedReasons[reason] +
                        "). Its cells may be too distorted, or its material too nearly incompressible. Set "
                        "run.solver = \"direct\"");
  }

  Matrix on_level = Matrix::Zero(fields, dofs.size());
  const double* solved = nullptr;
  check(VecGetArrayRead(solver_->solution.get(), &solved));
  on_level.middleCols(first, own) = Matrix::Map(solved, fields, own);
  check(VecRestoreArrayRead(solver_->solution.get(), &solved));
  dofs.ranks.add_up(values_of(on_level));
  solver_->last_load = load;
  return solver_->last_solution = on_level.transpose().reshaped();
}

}  // namespace tribodamage::solver
