#pragma once

#include <vector>

#include "solver/damage/cracks/ridge_surface.h"
#include "solver/damage/life/lives.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

struct Crack {
  CrackSummary summary;
  std::vector<mesh::Point<2>> path;  ///< in the unworn body's coordinates
  std::vector<Triangle> sheet;       ///< in 3D, in place of the path
};

void serialise(auto& archive, CrackSummary& value) {
  SERIALISE_MEMBERS(mode, cycle, origin_depth, length);
}

void serialise(auto& archive, Crack& value) {
  SERIALISE_MEMBERS(summary, path, sheet);
}

/// Appends the cracks that have started by the history's last record, in the order of their starting.
template <int dim>
void find_new_cracks(const BodyDamage<dim>& damage, const Damage& settings, std::vector<Crack>& cracks);

}  // namespace tribodamage::solver
