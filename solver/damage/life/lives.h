#pragma once

#include "solver/damage/life/life_distribution.h"
#include "solver/problem/summary.h"

namespace tribodamage::solver {

/// What the lives, cracks and cell states of one body are worked out from.
template <int dim>
struct BodyDamage {
  const materials::DamageChain& chain;
  const MaterialGrid<dim>& grid;
  const ExposureHistory& history;

  /// Of the material that is at a peak then, below the original surface.
  [[nodiscard]] double original_depth(const Peak<dim>& peak, double cycle) const {
    return grid.mover().original_depth(grid.mesh().position(peak.location), peak.depth,
                                       history.recession_at(cycle));
  }

  /// The point of greatest exposure at a cycle. Its value is the logarithm.
  [[nodiscard]] Peak<dim> hot_spot(double cycle) const {
    return grid.peaks().highest(log_exposure(history.at(cycle)));
  }
};

/// The chain is driven by the greatest exposure at each cycle, wherever that is.
template <int dim>
LifeDistribution hot_spot_distribution(const BodyDamage<dim>& damage);

struct HotSpot {
  HotSpotLife life;  ///< without its error estimate
  int node = 0;      ///< of the material grid, at the mean life
};

template <int dim>
HotSpot hot_spot_life(const BodyDamage<dim>& damage);

/// The first failure anywhere: survival is exp(∫ ln(1 − F) dV / V₀).
/// `reference_volumes` are V₀ of each material, over Problem::thickness.
template <int dim>
PartLife part_life(const BodyDamage<dim>& damage, const std::vector<double>& reference_volumes);

struct LifePoint {
  double cycle = 0;
  double probability = 0;
};

/// The same life's distribution function, from the probability `tail` to 1 − `tail`.
template <int dim>
std::vector<LifePoint> part_life_table(const BodyDamage<dim>& damage,
                                       const std::vector<double>& reference_volumes, double tail);

}  // namespace tribodamage::solver
