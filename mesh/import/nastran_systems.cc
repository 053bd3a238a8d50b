#include "mesh/import/nastran_systems.h"

#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "materials/base/limits.h"

namespace tribodamage::mesh {
namespace {

using Triple = CoordinateSystems::Point;

Triple difference(const Triple& a, const Triple& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

Triple cross(const Triple& a, const Triple& b) {
  return {(a[1] * b[2]) - (a[2] * b[1]), (a[2] * b[0]) - (a[0] * b[2]), (a[0] * b[1]) - (a[1] * b[0])};
}

Triple direction_of(const Triple& vector, const BulkCard& card) {
  const double length = std::hypot(vector[0], vector[1], vector[2]);
  if (!std::isnormal(length)) {
    card.line.refuse("the three points of this coordinate system lie on one line; move one");
  }
  return {vector[0] / length, vector[1] / length, vector[2] / length};
}

/// From R, θ and z, or from R, θ off the z axis and φ about it. The angles are in degrees.
Triple rectangular(char kind, const Triple& given) {
  const double theta = given[1] * std::numbers::pi / 180;
  const double phi = given[2] * std::numbers::pi / 180;
  const double along = given[0] * std::cos(theta);
  const double across = given[0] * std::sin(theta);
  if (kind == 's') {
    return {across * std::cos(phi), across * std::sin(phi), along};
  }
  return kind == 'c' ? Triple{along, across, given[2]} : given;
}

}  // namespace

CoordinateSystems::CoordinateSystems(const BulkData& data) {
  for (const BulkCard& card : data.cards()) {
    if ((card.name == "cord2r" || card.name == "cord2c" || card.name == "cord2s") &&
        cards_.try_emplace(card.integer(0), &card).first->second->fields != card.fields) {
      card.line.refuse(fmt::format("coordinate system {} is defined twice; renumber one", card.integer(0)));
    }
  }
}

CoordinateSystems::Point CoordinateSystems::position(const BulkCard& card, std::size_t first,
                                                     std::int64_t system) {
  const Point given{card.real(first), card.real(first + 1), card.real(first + 2)};
  if (system == 0) {
    return given;
  }
  const Axes& axes = axes_of(card, system);
  const Point local = rectangular(axes.kind, given);
  Point point = axes.origin;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (std::size_t i = 0; i < 3; ++i) {
      point[i] += local[axis] * axes.directions[axis][i];
    }
  }
  return point;
}

const CoordinateSystems::Axes& CoordinateSystems::axes_of(const BulkCard& user, std::int64_t system) {
  if (const auto known = axes_.find(system); known != axes_.end()) {
    return known->second;
  }
  const auto found = cards_.find(system);
  if (found == cards_.end()) {
    user.line.refuse(fmt::format(
        "coordinate system {} is not given by CORD2R, CORD2C or CORD2S; export the nodes in the basic system",
        system));
  }
  const BulkCard& card = *found->second;
  if (++depth_ > limits::nested_systems.most) {
    card.line.refuse(limits::nested_systems.rule());
  }
  // Its points are the origin, one on the z axis, and one in the plane of x and z.
  const Point origin = position(card, 2, card.integer(1));
  const Point z = direction_of(difference(position(card, 5, card.integer(1)), origin), card);
  const Point y = direction_of(cross(z, difference(position(card, 8, card.integer(1)), origin)), card);
  --depth_;
  return axes_[system] = {.kind = card.name.back(), .origin = origin, .directions = {cross(y, z), y, z}};
}

}  // namespace tribodamage::mesh
