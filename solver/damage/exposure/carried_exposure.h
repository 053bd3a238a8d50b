#pragma once

#include "mesh/adapt/mesh_mover.h"
#include "solver/damage/exposure/exposure_history.h"

namespace tribodamage::solver {

/// The exposure at the nodes once they have followed the surface from `before.recession` to `recession`.
/// Each takes that of the material which it has reached, and what that material gained on the way up,
/// over `cycles` in which the rate at the nodes changed to `rate`. A surface that grows carries nothing.
template <int dim>
Vector carried_exposure(const mesh::MeshMover<dim>& mover, const ExposureHistory::Record& before,
                        double cycles, const Vector& rate, const Vector& recession);

}  // namespace tribodamage::solver
