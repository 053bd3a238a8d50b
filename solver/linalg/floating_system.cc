#include "solver/linalg/floating_system.h"

#include <Eigen/LU>

namespace tribodamage::solver {
namespace {

/// As few unknowns as hold every mode, far apart and off the contact.
std::vector<int> pins_for(const SystemMatrix& matrix, Matrix modes) {
  modes(matrix.surface, Eigen::all).setZero();
  std::vector<int> pins;
  for (Eigen::Index k = 0; k < modes.cols(); ++k) {
    modes.rowwise().squaredNorm().maxCoeff(&pins.emplace_back());
    const Vector held = modes.row(pins.back()).normalized();
    modes -= Vector(modes * held) * held.transpose();
  }
  return pins;
}

/// P G Pᵀ, where G is the inverse of the pinned matrix, and P = I − R Zᵀ takes the mean motion off. The pins
/// carry nothing, as Pᵀ balances the loads.
class FloatingSystem : public LinearSystem {
 public:
  FloatingSystem(SolverKind solver, const SystemMatrix& matrix, const Matrix& modes, const Vector& volumes,
                 Meter& meter)
      : LinearSystem(matrix), surface_(matrix.surface), pins_(pins_for(matrix, modes)), modes_(modes) {
    const Matrix weights = volumes.asDiagonal() * modes;
    means_ = weights * Matrix(modes.transpose() * weights).inverse();
    SystemMatrix pinned = matrix;
    pinned.free(pins_).setZero();
    pinned.assemble = [&] {
      SparseMatrix assembled = matrix.assemble();
      decouple_prescribed(assembled, pinned.free);
      return assembled;
    };
    pinned_ = make_linear_system(solver, pinned, meter);
  }

  [[nodiscard]] Matrix solve(const Matrix& loads, double tolerance) const override {
    const Matrix solved = solve_pinned(loads - Matrix(loads * modes_) * means_.transpose(), tolerance);
    return solved - Matrix(solved * means_) * modes_.transpose();
  }

  [[nodiscard]] Matrix inverse_on_surface() const override {
    Matrix inverse = pinned_->inverse_on_surface();
    if (inverse.size() > 0) {
      const Matrix sag = solve_pinned(means_.transpose(), 0);
      const Matrix rigid = modes_(surface_, Eigen::all);
      const Matrix half = sag(Eigen::all, surface_) - Matrix(sag * means_) * rigid.transpose() / 2;
      inverse.noalias() -= rigid * half;
      inverse.noalias() -= half.transpose() * rigid.transpose();
    }
    return inverse;
  }

 private:
  [[nodiscard]] Matrix solve_pinned(Matrix loads, double tolerance) const {
    loads(Eigen::all, pins_).setZero();
    return pinned_->solve(loads, tolerance);
  }

  std::vector<int> surface_;
  std::vector<int> pins_;
  Matrix modes_;  ///< R
  Matrix means_;  ///< Z
  std::unique_ptr<LinearSystem> pinned_;
};

}  // namespace

std::unique_ptr<LinearSystem> make_floating_system(SolverKind solver, const SystemMatrix& matrix,
                                                   const Matrix& modes, const Vector& volumes, Meter& meter) {
  if (modes.cols() == 0) {
    return make_linear_system(solver, matrix, meter);
  }
  return std::make_unique<FloatingSystem>(solver, matrix, modes, volumes, meter);
}

}  // namespace tribodamage::solver
