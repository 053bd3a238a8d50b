#pragma once

#include "solver/evolution/stepper.h"

// When a body's matrices no longer fit its worn shape or its temperature.
namespace tribodamage::solver {

/// How far the properties at a cycle's mean temperatures are from the model's, over what is allowed.
template <int dim>
double property_drift(const Model<dim>& model, const SolvedCycle& cycle, double tolerance);

/// The cycles in which a surface wears as far from its mesh as is allowed.
template <int dim>
double cycles_to_mesh_move(const Model<dim>& model, const Snapshot& snapshot, double tolerance);

/// Whether no body has to be factorised again.
template <int dim>
bool fits(const Model<dim>& model, const Snapshot& snapshot, double tolerance);

/// Changes the model to a regime, and to the snapshot's worn shapes and temperatures. Returns the snapshot as
/// it is solved again on that.
template <int dim>
Snapshot refit(Model<dim>& model, std::size_t regime, const Stepper<dim>& stepper, const Snapshot& snapshot,
               double tolerance);

/// Does so until the model fits the snapshot that it gives. Throws NoConvergence.
template <int dim>
Snapshot settle(Model<dim>& model, const Stepper<dim>& stepper, Snapshot snapshot, double tolerance);

/// The share of its depth down to which a mesh follows the surface.
inline constexpr double most_followed = 0.9;

}  // namespace tribodamage::solver
