#pragma once

#include <array>
#include <functional>
#include <memory>
#include <vector>

#include "solver/cycle/fluctuation.h"
#include "solver/heat/heat_partition.h"

// The temperature of a reciprocating pair, once it repeats: the cycle mean, which each body has in its own
// frame, and the fluctuation about it. Arrays of two are for the upper and the lower body.
namespace tribodamage::solver {

/// A body's cycle-mean temperature rise. The heat, per unit thickness, enters at the near face's nodes,
/// which are the mesh's first.
struct MeanHeat {
  std::function<Vector(const Vector& heat)> rise;  ///< at every node, with all that the case gives
  const Matrix* resistance = nullptr;              ///< ∂ rise / ∂ heat, at the near face's nodes
};

/// What the contact does at one instant, at its points.
struct HeatedInstant {
  double shift = 0;  ///< the lower body's material X is at x = X + shift
  Vector released;   ///< W/m²
  std::vector<int> touching;
  PartitionRule rule;
};

struct PeriodicPair {
  std::array<PeriodicBody, 2> bodies;
  std::array<MeanHeat, 2> means;
  const Interface& interface;
  mesh::Line times;  ///< from 0 to the period
  int threads = 1;
};

struct PeriodicTemperature {
  /// A row an instant and a column a node, in the contact's frame.
  std::array<Matrix, 2> rise;
  std::array<Vector, 2> mean_rise;     ///< in the body's own frame
  std::array<double, 2> heat_taken{};  ///< the cycle mean through the contact, W per unit thickness
  // What the next solve starts from.
  std::array<std::shared_ptr<const Fluctuation>, 2> fluctuations;
  Vector unknowns;
};

/// `tolerance` is relative to the greatest rise. `guess` may be null. Throws NoConvergence.
PeriodicTemperature solve_periodic_heat(const PeriodicPair& pair, const std::vector<HeatedInstant>& instants,
                                        double tolerance, const PeriodicTemperature* guess);

}  // namespace tribodamage::solver
