#include "mesh/shapes/shape.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>

#include "mesh/shapes/imported_body.h"

namespace tribodamage::mesh {
namespace {

/// How far a circle has left its tangent. It is zero for a radius of zero.
double sagitta(double radius, double distance) {
  distance = std::min(std::abs(distance), radius);
  return distance > 0 ? distance * distance / (radius + std::sqrt(radius * radius - distance * distance)) : 0;
}

/// Of a part's working surface about the origin, from its nodes' heights above their lowest: 2h / r².
double tip_curvature(const Shape& shape) {
  const std::size_t normal = shape.is_solid() ? 2 : 1;
  std::map<double, double> heights;  // by distance from the normal through the origin
  for (const std::vector<int>& facet : shape.imported->faces.at(shape.near_face())) {
    for (const int node : facet) {
      const auto& point = shape.imported->mesh.nodes[node];
      heights[std::hypot(point[0], shape.is_solid() ? point[1] : 0)] =
          (shape.is_upper ? 1 : -1) * point[normal];
    }
  }
  const auto [near_radius, near_height] = *heights.begin();
  const auto [radius, height] =
      *std::next(heights.begin(), std::min<std::ptrdiff_t>(12, std::ssize(heights) - 1));
  const double curvature = 2 * (height - near_height) / (radius * radius - near_radius * near_radius);
  return curvature * radius > 1e-6 ? curvature : 0;
}

}  // namespace

std::vector<Face> Shape::faces() const {
  std::vector<Face> all{Face::bottom, Face::top};
  if (kind == ShapeKind::imported) {
    all = {Face::rest};
    for (const auto& [face, facets] : imported->faces) {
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
    std::erase_if(all,
                  [&](Face face) { return !imported && face == (is_halved ? Face::front : Face::left); });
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

std::array<double, 2> Shape::tip_curvatures() const {
  if (!imported) {
    return {curvature(), is_solid() ? cross_curvature() : curvature()};
  }
  if (const auto& way = imported->track; way && is_solid()) {
    const double step = (way->across[1] - way->across[0]) / 20;
    const double bend = way->drop_at(step) + way->drop_at(-step) - 2 * way->drop_at(0);
    return {way->curvature, std::abs(bend) > 1e-6 * step ? bend / (step * step) : 0};
  }
  return {tip_curvature(*this), tip_curvature(*this)};
}

double Shape::room_for_stroke(double contact_half_width) const {
  if (imported) {
    return std::numeric_limits<double>::infinity();
  }
  return kind == ShapeKind::block ? std::max(half_length() - contact_half_width,
                                             most_overrun * 2 * std::min(contact_half_width, half_length()))
                                  : 0.1 * radius;
}

bool Shape::names_working_surface() const {
  return imported && imported->faces.contains(near_face());
}

std::array<double, 3> Shape::point_on(Face face, double fraction) const {
  if (imported) {
    const auto pick = [&](const auto& items) -> const auto& {
      return items[static_cast<std::size_t>(fraction * static_cast<double>(items.size() - 1))];
    };
    const auto facets = imported->faces.find(face);
    return imported->mesh.nodes[facets == imported->faces.end() ? pick(imported->mesh.cells).nodes[0]
                                                                : pick(facets->second)[0]];
  }
  const double along = 2 * fraction - 1;
  std::array<double, 2> point = point_at(along * pass_length() / 2, 0);
  if (face == far_face()) {
    point = {along * half_length(), point_at(0, full_depth())[1]};
  } else if (face != near_face()) {
    point = point_at((face == Face::left ? -1 : 1) * half_length(), fraction * height);
  }
  const double across = face == Face::front ? -1 : face == Face::back ? 1 : fraction;
  return in_space(point, kind == ShapeKind::pin ? 0 : across * width / 2);
}

std::array<double, 3> Shape::in_space(const std::array<double, 2>& point, double y) const {
  if (is_solid()) {
    return {point[0], y, point[1]};
  }
  return {geometry == Geometry::axisymmetric ? std::abs(point[0]) : point[0], point[1], 0};
}

double Shape::lift(double distance) const {
  return sagitta(edge_radius, std::max(0.0, std::abs(distance) - (half_length() - edge_radius)));
}

std::optional<Track> Shape::track() const {
  if (imported) {
    return imported->track;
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
