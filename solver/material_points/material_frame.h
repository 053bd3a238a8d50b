#pragma once

#include <cmath>

#include "materials/laws/stress_measure.h"
#include "mesh/shapes/track.h"

namespace tribodamage::solver {

/// How far material has turned from its own frame, about the axis across its motion.
struct Turn {
  double angle = 0;  ///< from x toward the normal
  int normal = 1;    ///< the coordinate: y in 2D, and z in 3D

  /// From components in the contact's frame to those on the material's own axes.
  [[nodiscard]] materials::Stress to_material(const materials::Stress& stress) const {
    if (angle == 0) {
      return stress;
    }
    // The shears of x with the normal, of x with the axis, and of the normal with the axis.
    const int in_plane = normal == 1 ? 3 : 5;
    const int with_x = normal == 1 ? 5 : 3;
    constexpr int with_normal = 4;
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    materials::Stress turned = stress;
    turned[0] = c * c * stress[0] + s * s * stress[normal] + 2 * c * s * stress[in_plane];
    turned[normal] = stress[0] + stress[normal] - turned[0];
    turned[in_plane] = c * s * (stress[normal] - stress[0]) + (c * c - s * s) * stress[in_plane];
    turned[with_x] = c * stress[with_x] + s * stress[with_normal];
    turned[with_normal] = c * stress[with_normal] - s * stress[with_x];
    return turned;
  }
};

/// Of material that has moved by an arc along its track.
template <int dim>
Turn turn_along(const mesh::Track& track, double arc) {
  return {track.inward * track.curvature * arc, dim - 1};
}

}  // namespace tribodamage::solver
