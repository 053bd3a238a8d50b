#pragma once

#include "mesh/adapt/mesh_mover.h"
#include "solver/base/algebra.h"
#include "solver/base/serialise.h"

namespace tribodamage::solver {

/// The state of a body's point laws at one cycle: a row a variable, and a column a locally relevant node of
/// the material grid. It has no rows if they have no state.
///
/// A jump over cycles follows Heun's method. The cycle at its end is worked out from `predicted`, a copy,
/// which is then corrected.
struct LawState {
  Matrix values;              ///< at the start of the cycle
  Matrix change;              ///< in the cycle
  mesh::Recession recession;  ///< that the grid has followed
  double error = 0;           ///< of the last jump: its correction, as a share of the state

  /// So many cycles later, at the same change per cycle, for the material that is then at the nodes.
  template <int dim>
  [[nodiscard]] LawState predicted(double cycles, const mesh::MeshMover<dim>& mover,
                                   const mesh::Recession& later) const {
    LawState next{values + cycles * change, change, later};
    for (Matrix* matrix : {&next.values, &next.change}) {
      for (Eigen::Index row = 0; row < matrix->rows(); ++row) {
        matrix->row(row) = mesh::carried(mover, matrix->row(row).transpose(), recession, later);
      }
    }
    return next;
  }

  /// Takes the change that the laws have found at the predicted values. `scales` has a size for each
  /// variable.
  void correct(double cycles, Matrix found, const Vector& scales) {
    const Matrix correction = cycles / 2 * (found - change);
    values += correction;
    change = std::move(found);
    error = (correction.array().abs() / (values.array().abs().colwise() + scales.array())).maxCoeff();
  }
};

void serialise(auto& archive, LawState& value) {
  SERIALISE_MEMBERS(values, change, recession, error);
}

}  // namespace tribodamage::solver
