#pragma once

#include <vector>

#include "solver/base/algebra.h"
#include "solver/parallel/ranks.h"

namespace tribodamage::solver {

/// Some of a list's entries, from which all the others follow. They are numbered a rank after another.
struct DofLevel {
  DofLevel() = default;
  /// `closed` is square, and gives every entry from the unconstrained ones, which are their own only term.
  DofLevel(const SparseRows& closed, const std::vector<int>& owners, int ranks);

  [[nodiscard]] int size() const { return starts.back(); }
  /// The number of the one that an entry equals, or −1 if it lies between several.
  [[nodiscard]] int number_at(int entry) const {
    return columns_in(spread, entry).size() == 1 ? columns_in(spread, entry).front() : -1;
  }

  std::vector<int> places;     ///< of each, in the list
  std::vector<int> starts{0};  ///< of each rank's locally owned ones, and then their end
  SparseRows spread;           ///< P, which takes their values to the whole list
  bool is_identity = false;
};

/// The unconstrained degrees of freedom of a scalar field, among a mesh's nodes. A system K u = f at the
/// nodes becomes PᵀK P v = Pᵀf, with u = P v. Of several fields, field f of DoF i is unknown f·size() + i.
struct DofMap : DofLevel {
  /// The positive weights of P alone, scaled to sum to 1: for what must not turn negative.
  [[nodiscard]] SparseMatrix positive_spread() const;

  [[nodiscard]] int first_owned(const DofLevel& level) const { return level.starts[ranks.index()]; }
  [[nodiscard]] int end_owned(const DofLevel& level) const { return level.starts[ranks.index() + 1]; }

  Ranks ranks;
  DofLevel linear;                     ///< the vertices among these DoFs: the coarse level of multigrid
  std::vector<int> elimination_order;  ///< as the mesh's
};

}  // namespace tribodamage::solver
