#pragma once

#include <vector>

#include "mesh/cells/mesh.h"
#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// A mesh's constraints as the square matrix P that gives all nodal values from those of the free nodes.
/// A system K u = f becomes PᵀK P v = Pᵀf, with u = P v. Without constraints it costs nothing.
class Constraints {
 public:
  /// Unless `joins_materials`, a field may jump from one material to the next.
  Constraints(const std::vector<mesh::Constraint>& constraints, int nodes, bool joins_materials = true);

  [[nodiscard]] bool is_empty() const { return followers_.empty(); }
  /// The constrained nodes.
  [[nodiscard]] const std::vector<int>& followers() const { return followers_; }
  /// For so many fields, one after another.
  [[nodiscard]] SparseMatrix matrix(int fields = 1) const;
  /// The positive weights alone, scaled to sum to 1: for what must not turn negative.
  [[nodiscard]] SparseMatrix positive_matrix() const;

  /// PᵀK P, with a positive diagonal for the constrained unknowns.
  void condense(SparseMatrix& system) const;
  /// Pᵀ f, in place.
  template <typename Loads>
  void gather(Loads& loads) const {
    if (!is_empty()) {
      loads = Loads(SparseMatrix(matrix(static_cast<int>(loads.rows() / nodes_)).transpose()) * loads);
    }
  }

 private:
  int nodes_;
  std::vector<int> followers_;
  Triplets entries_;
};

}  // namespace tribodamage::solver
