#pragma once

#include <functional>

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

/// The same motion for a volume at one place, which each node gets as it passes by. This keeps the volume on
/// any nodes, but blurs the profile. It adds to the nodes' `volumes`.
void add_swept_volume(double place, double volume, const mesh::Line& nodes, double shift, double travel,
                      Eigen::Ref<Vector> volumes);

/// Depths at the nodes that hold `volume`. `sampled` are those of `swept_profile`, whose sum misses it by a
/// little, so they are rescaled. If they miss it by a factor of more than 1.25, the wear is too narrow for
/// the nodes to sample, and they give way to the `swept_volumes`, wholly from 1.5 on.
Vector depths_with_volume(double volume, const Vector& sampled, const Vector& lengths,
                          const std::function<Vector()>& swept_volumes);

}  // namespace tribodamage::solver
