#include "solver/heat/iterated_heat.h"

namespace tribodamage::solver {

IteratedHeat::IteratedHeat(const std::shared_ptr<const Levels>& levels, const Vector& free,
                           const SparseMatrix& part, Meter& meter)
    : multigrid_(levels, free, part, meter),
      bulk_row_(part.transpose() * Vector::Unit(part.rows(), free.size())),
      per_bulk_rise_(part.col(free.size())) {
  levels->ranks.add_up(values_of(bulk_row_));
  levels->ranks.add_up(values_of(per_bulk_rise_));
  per_bulk_rise_ << -multigrid_.solve(per_bulk_rise_.head(free.size()), 1e-11), 1;
}

Vector IteratedHeat::solve(const Vector& load, double tolerance) const {
  const Eigen::Index nodes = load.size() - 1;
  Vector rise(nodes + 1);
  rise << multigrid_.solve(load.head(nodes), tolerance), 0;
  return rise + (load[nodes] - bulk_row_.dot(rise)) / bulk_row_.dot(per_bulk_rise_) * per_bulk_rise_;
}

}  // namespace tribodamage::solver
