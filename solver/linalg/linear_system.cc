#include "solver/linalg/linear_system.h"

#include "solver/linalg/multigrid.h"
#include "solver/linalg/sparse_lu.h"

namespace tribodamage::solver {
namespace {

class CholeskySystem : public LinearSystem {
 public:
  CholeskySystem(const SystemMatrix& matrix, const SparseMatrix& assembled)
      : LinearSystem(matrix), factor_(assembled, matrix.dofs.elimination_order, matrix.surface) {
    set_positions(factor_.positions());
  }

  [[nodiscard]] Matrix solve(const Matrix& loads, double /*tolerance*/) const override {
    return factor_.solve(loads);
  }
  void solve_batch(Batch& batch, Eigen::Index /*count*/, int first, double /*tolerance*/) const override {
    factor_.solve(batch, first);
  }
  [[nodiscard]] Matrix solve_on_surface(const Matrix& loads, double /*tolerance*/) const override {
    return factor_.solve_on_last(loads);
  }
  [[nodiscard]] Matrix inverse_on_surface() const override { return factor_.inverse_on_last(); }

 private:
  SparseCholesky factor_;
};

class LuSystem : public LinearSystem {
 public:
  LuSystem(const SystemMatrix& matrix, const SparseMatrix& assembled)
      : LinearSystem(matrix), factors_(assembled) {}

  [[nodiscard]] Matrix solve(const Matrix& loads, double /*tolerance*/) const override {
    return factors_.solve(loads.transpose()).transpose();
  }
  [[nodiscard]] Matrix solve_columns(const Matrix& loads, double /*tolerance*/) const override {
    return factors_.solve(loads);
  }

 private:
  SparseLu factors_;
};

/// An unknown beyond the DoFs, such as the temperature of a body's bulk, touches too many of them for
/// multigrid. So it is eliminated.
class MultigridSystem : public LinearSystem {
 public:
  MultigridSystem(const SystemMatrix& matrix, Meter& meter)
      : LinearSystem(matrix), multigrid_(matrix, meter) {}
  MultigridSystem(const SystemMatrix& matrix, const SparseMatrix& part, Meter& meter)
      : LinearSystem(matrix), multigrid_(matrix, part, meter) {
    if (const Eigen::Index size = matrix.free.size(); part.rows() > size) {
      border_row_ = part.transpose() * Vector::Unit(part.rows(), size);
      per_border_ = part.col(size);
      matrix.dofs.ranks.add_up(values_of(border_row_));
      matrix.dofs.ranks.add_up(values_of(per_border_));
      per_border_ << -multigrid_.solve(per_border_.head(size), 1e-11), 1;
    }
  }

  [[nodiscard]] Matrix solve(const Matrix& loads, double tolerance) const override {
    const Eigen::Index size = std::ssize(positions());
    Matrix solved = Matrix::Zero(loads.rows(), loads.cols());
    for (Eigen::Index row = 0; row < loads.rows(); ++row) {
      solved.row(row).head(size) = multigrid_.solve(loads.row(row).head(size), tolerance);
      if (border_row_.size() > 0) {
        solved.row(row) += (loads(row, size) - border_row_.dot(solved.row(row))) /
                           border_row_.dot(per_border_) * per_border_;
      }
    }
    return solved;
  }

 private:
  Multigrid multigrid_;
  Vector border_row_;
  Vector per_border_;  ///< the DoFs' answer to that unknown, and then 1
};

}  // namespace

LinearSystem::LinearSystem(const SystemMatrix& matrix) : surface_(matrix.surface) {
  const int dofs = matrix.dofs.size();
  const auto fields = static_cast<int>(matrix.free.size() / dofs);
  for (int unknown = 0; unknown < fields * dofs; ++unknown) {
    positions_.push_back(fields * (unknown % dofs) + unknown / dofs);
  }
}

void LinearSystem::solve_batch(Batch& batch, Eigen::Index count, int /*first*/, double tolerance) const {
  auto rows = Matrix::Map(batch.at(0), batch.width(), std::ssize(positions_));
  for (Eigen::Index row = 0; row < count; ++row) {
    rows(row, positions_) = solve(rows(row, positions_), tolerance);
  }
}

Matrix LinearSystem::solve_on_surface(const Matrix& loads, double tolerance) const {
  return solve(loads, tolerance)(Eigen::all, surface_);
}

std::unique_ptr<LinearSystem> make_linear_system(SolverKind solver, const SystemMatrix& matrix,
                                                 Meter& meter) {
  using Made = std::unique_ptr<LinearSystem>;
  if (solver == SolverKind::iterative) {
    return meter.time("assembly", [&]() -> Made {
      return matrix.for_each_cell ? std::make_unique<MultigridSystem>(matrix, meter)
                                  : std::make_unique<MultigridSystem>(matrix, matrix.assemble(), meter);
    });
  }
  const SparseMatrix assembled = meter.time("assembly", matrix.assemble);
  meter.count(&Cost::factorisations);
  return meter.time("factorisation", [&]() -> Made {
    if (matrix.is_symmetric) {
      return std::make_unique<CholeskySystem>(matrix, assembled);
    }
    return std::make_unique<LuSystem>(matrix, assembled);
  });
}

}  // namespace tribodamage::solver
