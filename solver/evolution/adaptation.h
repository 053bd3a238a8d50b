#pragma once

#include <optional>
#include <vector>

#include "solver/evolution/snapshot.h"

// When a body's matrices no longer fit its worn shape or its temperature.
namespace tribodamage::solver {

/// How far the properties at a cycle's mean temperatures are from the model's, over what is allowed.
template <int dim>
double property_drift(const Model<dim>& model, const SolvedCycle& cycle, double tolerance);

/// The cycles in which a surface wears as far from its mesh as is allowed.
template <int dim>
double cycles_to_mesh_move(const Model<dim>& model, const Snapshot& snapshot, double tolerance);

/// The condition of each body that has to be factorised again.
template <int dim>
std::vector<std::optional<BodyCondition>> new_conditions(const Model<dim>& model, const Snapshot& snapshot,
                                                         double tolerance);

/// The share of its depth down to which a mesh follows the surface.
inline constexpr double most_followed = 0.9;

}  // namespace tribodamage::solver
