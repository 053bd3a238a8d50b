#include "mesh/shape.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tribodamage::mesh {

std::string_view name_of(Face face) {
  constexpr std::array<std::string_view, 4> names{"left", "right", "bottom", "top"};
  return names.at(static_cast<std::size_t>(face));
}

std::vector<Face> Shape::faces() const {
  if (kind == ShapeKind::cylinder) {
    return {Face::bottom, Face::top};
  }
  return {Face::left, Face::right, Face::bottom, Face::top};
}

double Shape::pass_length() const {
  return kind == ShapeKind::block ? length : std::numbers::pi * radius;
}

double Shape::depth_below(Face face, const std::array<double, 2>& point) const {
  const double x = point[0];
  const double inward = is_upper ? point[1] : -point[1];
  if (face == far_face()) {
    return full_depth() - inward;
  }
  if (face == near_face()) {
    return kind == ShapeKind::block ? inward : radius - std::hypot(x, radius - inward);
  }
  return face == Face::left ? half_length() + x : half_length() - x;
}

bool Shape::contains(const std::array<double, 2>& point) const {
  const double rounding = 1e-9 * std::max(half_length(), full_depth());
  return std::ranges::all_of(faces(), [&](Face face) { return depth_below(face, point) >= -rounding; });
}

std::array<double, 2> Shape::point_at(double arc, double depth) const {
  const double inward = is_upper ? 1 : -1;
  if (kind == ShapeKind::block) {
    return {arc, inward * depth};
  }
  const double angle = arc / radius;
  // R − (R − d) cos θ, without cancellation near the origin.
  const double drop = (2 * radius * std::pow(std::sin(angle / 2), 2)) + (depth * std::cos(angle));
  return {(radius - depth) * std::sin(angle), inward * drop};
}

std::array<double, 2> Shape::arc_and_depth(const std::array<double, 2>& point) const {
  const double arc =
      kind == ShapeKind::block ? point[0] : radius * std::atan2(point[0], radius - std::abs(point[1]));
  return {arc, depth_below(near_face(), point)};
}

std::array<double, 2> Shape::velocity_at(const std::array<double, 2>& point) const {
  const double turn = is_upper ? curvature() : -curvature();
  return {1 - turn * point[1], turn * point[0]};
}

double Shape::arc_at(double x) const {
  return kind == ShapeKind::block ? x : radius * std::asin(x / radius);
}

}  // namespace tribodamage::mesh
