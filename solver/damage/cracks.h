#pragma once

#include <vector>

#include "solver/damage/lives.h"
#include "solver/problem.h"

namespace tribodamage::solver {

struct Crack {
  CrackSummary summary;
  std::vector<mesh::Point<2>> path;  ///< in the unworn body's coordinates
};

/// Appends the cracks that have started by the history's last record, in the order of their starting.
void find_new_cracks(const BodyDamage<2>& damage, const Damage& settings, std::vector<Crack>& cracks);

}  // namespace tribodamage::solver
