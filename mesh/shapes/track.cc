#include "mesh/shapes/track.h"

#include <cmath>

namespace tribodamage::mesh {
namespace {

double below_tip(const Track& track, double y, double depth) {
  const double drop = track.drop_at(y);
  return drop + depth * (1 - drop / track.full_depth);
}

}  // namespace

std::array<double, 2> Track::point_at(double arc, double y, double depth) const {
  const double below = below_tip(*this, y, depth);
  if (curvature == 0) {
    return {tip[0] + arc, tip[1] + inward * below};
  }
  const double radius = 1 / curvature;
  const double angle = arc / radius;
  // R − (R − d) cos θ, without cancellation near the tip.
  const double height = 2 * radius * std::pow(std::sin(angle / 2), 2) + below * std::cos(angle);
  return {tip[0] + (radius - below) * std::sin(angle), tip[1] + inward * height};
}

std::array<double, 2> Track::arc_and_depth(const std::array<double, 2>& point, double y) const {
  double arc = point[0] - tip[0];
  double below = inward * (point[1] - tip[1]);
  if (curvature != 0) {
    const double sine = curvature * arc;
    const double cosine = 1 - curvature * below;
    arc = std::atan2(sine, cosine) / curvature;
    below = (1 - std::hypot(sine, cosine)) / curvature;
  }
  const double lost = drop_at(y);
  return {arc, (below - lost) / (1 - lost / full_depth)};
}

std::array<double, 2> Track::velocity_at(const std::array<double, 2>& point) const {
  const double turn = inward * curvature;
  return {1 - turn * (point[1] - tip[1]), turn * (point[0] - tip[0])};
}

double Track::stretch(double y, double depth) const {
  return (1 - curvature * below_tip(*this, y, depth)) * (1 - drop_at(y) / full_depth);
}

}  // namespace tribodamage::mesh
