#include "mesh/shape.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "mesh/part.h"

namespace tribodamage::mesh {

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
  }
  if (geometry == Geometry::axisymmetric || is_halved) {
    std::erase_if(all, [&](Face face) { return !part && face == (is_halved ? Face::front : Face::left); });
    all.push_back(Face::mirror);
  }
  return all;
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
    return !is_round() ? inward : radius - std::hypot(x, radius - inward);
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
  return depth_below(face, {is_solid() && is_round() ? std::hypot(x, y) : x, is_solid() ? z : y});
}

bool Shape::contains(const std::array<double, 3>& point) const {
  const double rounding = 1e-9 * std::max(half_length(), full_depth());
  return std::ranges::all_of(faces(), [&](Face face) { return depth_in_space(face, point) >= -rounding; });
}

std::array<double, 2> Shape::point_at(double arc, double depth) const {
  const double inward = is_upper ? 1 : -1;
  if (!is_round()) {
    return {arc, inward * depth};
  }
  const double angle = arc / radius;
  // R − (R − d) cos θ, without cancellation near the origin.
  const double drop = (2 * radius * std::pow(std::sin(angle / 2), 2)) + (depth * std::cos(angle));
  return {(radius - depth) * std::sin(angle), inward * drop};
}

std::array<double, 2> Shape::arc_and_depth(const std::array<double, 2>& point) const {
  const double arc = !is_round() ? point[0] : radius * std::atan2(point[0], radius - std::abs(point[1]));
  return {arc, depth_below(near_face(), point)};
}

std::array<double, 2> Shape::velocity_at(const std::array<double, 2>& point) const {
  const double turn = is_upper ? curvature() : -curvature();
  return {1 - turn * point[1], turn * point[0]};
}

double Shape::arc_at(double x) const {
  return !is_round() ? x : radius * std::asin(x / radius);
}

}  // namespace tribodamage::mesh
