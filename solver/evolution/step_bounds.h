#pragma once

#include "solver/evolution/material_state.h"

namespace tribodamage::solver {

/// How finely the contact of a snapshot can tell the loss of material.
template <int dim>
RemovalScale removal_scale(const Model<dim>& model, const Snapshot& snapshot, double tolerance);

/// A step ends at the next frame or stage of the loads. It is no longer than the meshes can lag behind the
/// surfaces, a body lasts, or failed material may stay.
template <int dim>
StepBounds step_bounds(const Model<dim>& model, const MaterialState<dim>& material,
                       const Stepper<dim>& stepper, const Snapshot& from, double next_frame,
                       double tolerance);

}  // namespace tribodamage::solver
