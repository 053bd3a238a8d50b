#pragma once

#include "mesh/shapes/line.h"
#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// What a surface picks up while it moves under a profile.
///
/// `profile` is given at `x`, in the contact's frame. The surface's node X is at x = X + `shift`, and moves
/// on by `travel` while the profile fades out linearly. Returns each node's weighted mean of the profile.
/// Two such halves make a hat in time, whose spectrum is never negative, so that no ripple of the worn
/// surface can feed itself.
Vector swept_profile(const mesh::Line& x, const Vector& profile, const mesh::Line& nodes, double shift,
                     double travel);

}  // namespace tribodamage::solver
