#include "solver/fem/constraints.h"

#include <cmath>
#include <map>

namespace tribodamage::solver {
namespace {

// NOLINTNEXTLINE(misc-no-recursion): masters lie on ever larger cells
mesh::Weights on_free_nodes(int node, const std::map<int, const mesh::Weights*>& masters) {
  const auto found = masters.find(node);
  if (found == masters.end()) {
    return {{node, 1}};
  }
  mesh::Weights sum;
  for (const auto& [master, weight] : *found->second) {
    if (masters.contains(master)) {
      mesh::add_weights(sum, weight, on_free_nodes(master, masters));
    } else {
      sum[master] += weight;
    }
  }
  return sum;
}

}  // namespace

Constraints::Constraints(const std::vector<mesh::Constraint>& constraints, int nodes, bool joins_materials)
    : nodes_(nodes) {
  std::map<int, const mesh::Weights*> masters;
  for (const mesh::Constraint& constraint : constraints) {
    if (joins_materials || !constraint.joins_materials) {
      masters[constraint.node] = &constraint.masters;
      followers_.push_back(constraint.node);
    }
  }
  entries_.reserve(nodes);
  auto next_follower = masters.begin();
  for (int node = 0; node < nodes; ++node) {
    if (next_follower == masters.end() || next_follower->first != node) {
      entries_.emplace_back(node, node, 1);
      continue;
    }
    ++next_follower;
    for (const auto& [master, weight] : on_free_nodes(node, masters)) {
      if (std::abs(weight) > 1e-14) {
        entries_.emplace_back(node, master, weight);
      }
    }
  }
}

SparseMatrix Constraints::matrix(int fields) const {
  Triplets all;
  for (int field = 0; field < fields; ++field) {
    for (const auto& entry : entries_) {
      all.emplace_back(field * nodes_ + entry.row(), field * nodes_ + entry.col(), entry.value());
    }
  }
  return sum_triplets(fields * nodes_, fields * nodes_, all);
}

SparseMatrix Constraints::positive_matrix() const {
  SparseMatrix positive = matrix();
  positive.prune([](Eigen::Index, Eigen::Index, double weight) { return weight > 0; });
  // Eigen would copy a diagonal that is an expression once for every column.
  const Vector scales = (positive * Vector::Ones(nodes_)).cwiseInverse();
  return scales.asDiagonal() * positive;
}

void Constraints::condense(SparseMatrix& system) const {
  if (is_empty()) {
    return;
  }
  const auto fields = static_cast<int>(system.rows() / nodes_);
  Triplets diagonal;
  for (int field = 0; field < fields; ++field) {
    for (const int node : followers_) {
      const int unknown = field * nodes_ + node;
      diagonal.emplace_back(unknown, unknown, std::abs(system.coeff(unknown, unknown)));
    }
  }
  const SparseMatrix spread = matrix(fields);
  system = SparseMatrix(system * spread);
  gather(system);
  system += sum_triplets(system.rows(), system.cols(), diagonal);
}

}  // namespace tribodamage::solver
