#include "mesh/shapes/shape.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "mesh/shapes/part.h"

namespace tribodamage::mesh {
namespace {

/// How far a circle has left its tangent. It is zero for a radius of zero.
double sagitta(double radius, double distance) {
  distance = std::min(std::abs(distance), radius);
  return distance > 0 ? distance * distance / (radius + std::sqrt(radius * radius - distance * distance)) : 0;
}

}  // namespace

std::vector<Face> Shape::faces() const {
  std::vector<Face> all{Face::bottom, Face::top};
  if (kind == ShapeKind::part) {
    all = {Face::rest};
    for (const auto& [face, facets] : part->faces) {
      all.push_back(face);
    }
  } else if (kind == ShapeKind::block) {
    all = {Face::left, Face::right, Face::bottom, Face::top, Face::front, Face::back};
    all.resize(is_solid() ? 6 : 4);
  } else if (kind == ShapeKind::pin) {
    all.push_back(Face::right);
  } else if (kind == ShapeKind::cylinder && is_solid()) {
    all.insert(all.end(), {Face::front, Face::back});
  }
  if (geometry == Geometry::axisymmetric || is_halved) {
    std::erase_if(all, [&](Face face) { return !part && face == (is_halved ? Face::front : Face::left); });
    all.push_back(Face::mirror);
  }
  return all;
}

double Shape::cross_curvature() const {
  if (kind == ShapeKind::cylinder) {
    return crown_radius > 0 ? 1 / crown_radius : 0;
  }
  return curvature();
}

double Shape::lift(double distance) const {
  return sagitta(edge_radius, std::max(0.0, std::abs(distance) - (half_length() - edge_radius)));
}

std::optional<Track> Shape::track() const {
  if (part) {
    return part->track;
  }
  // A sphere's section shrinks to nothing at its poles.
  const double side = kind == ShapeKind::sphere && is_solid() ? 0.999 * radius : width / 2;
  Track made{.inward = is_upper ? 1.0 : -1.0,
             .curvature = curvature(),
             .full_depth = full_depth(),
             .arcs = {-pass_length() / 2, pass_length() / 2},
             .across = {is_halved ? 0 : -side, side}};
  if (is_solid() && cross_curvature() > 0) {
    made.drop = [crown = 1 / cross_curvature()](double y) { return sagitta(crown, y); };
  }
  return made;
}

double Shape::pass_length() const {
  return !is_round() ? length : std::numbers::pi * radius;
}

double Shape::depth_below(Face face, const std::array<double, 2>& point) const {
  const double x = point[0];
  const double inward = is_upper ? point[1] : -point[1];
  if (face == far_face()) {
    return full_depth() - inward;
  }
  if (face == near_face()) {
    return !is_round() ? (inward - lift(x)) / (1 - lift(x) / height)
                       : radius - std::hypot(x, radius - inward);
  }
  return face == Face::left ? half_length() + x : half_length() - x;
}

double Shape::depth_in_space(Face face, const std::array<double, 3>& point) const {
  const auto [x, y, z] = point;
  if (face == Face::mirror) {
    return is_solid() ? std::abs(y) : x;
  }
  if (face == Face::front || face == Face::back) {
    return width / 2 - (face == Face::front ? -y : is_halved ? std::abs(y) : y);
  }
  const bool is_revolved = is_solid() && (kind == ShapeKind::sphere || kind == ShapeKind::pin);
  return depth_below(face, {is_revolved ? std::hypot(x, y) : x, is_solid() ? z : y}) -
         (face == near_face() ? sagitta(crown_radius, y) : 0);
}

bool Shape::contains(const std::array<double, 3>& point) const {
  const double rounding = 1e-9 * std::max(half_length(), full_depth());
  return std::ranges::all_of(faces(), [&](Face face) { return depth_in_space(face, point) >= -rounding; });
}

std::array<double, 2> Shape::point_at(double arc, double depth) const {
  const double inward = is_upper ? 1 : -1;
  if (!is_round()) {
    return {arc, inward * (lift(arc) + depth * (1 - lift(arc) / height))};
  }
  return Track{.inward = inward, .curvature = curvature(), .full_depth = radius}.point_at(arc, 0, depth);
}

std::array<double, 2> Shape::arc_and_depth(const std::array<double, 2>& point) const {
  const double arc = !is_round() ? point[0] : radius * std::atan2(point[0], radius - std::abs(point[1]));
  return {arc, depth_below(near_face(), point)};
}

double Shape::arc_at(double x) const {
  return !is_round() ? x : radius * std::asin(x / radius);
}

}  // namespace tribodamage::mesh
