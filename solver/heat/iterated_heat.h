#pragma once

#include <memory>

#include "solver/fem/multigrid.h"

namespace tribodamage::solver {

/// Solves a HeatSystem in the iterative form. The bulk's unknown touches every held node, so it is
/// eliminated.
class IteratedHeat {
 public:
  /// `part` is this rank's, of the system's matrix.
  IteratedHeat(const std::shared_ptr<const Levels>& levels, const Vector& free, const SparseMatrix& part,
               Meter& meter);

  [[nodiscard]] Vector solve(const Vector& load, double tolerance) const;

 private:
  Multigrid multigrid_;
  Vector bulk_row_;
  Vector per_bulk_rise_;  ///< the nodes' answer to it, and then 1
};

}  // namespace tribodamage::solver
