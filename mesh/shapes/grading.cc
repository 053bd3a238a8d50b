#include "mesh/shapes/grading.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace tribodamage::mesh {
namespace {

constexpr double cells_per_half_width = 16;
/// Growth is the gain in cell size per unit of distance: neighbours differ by a factor exp(growth).
constexpr double far_growth = 0.33;
constexpr double layer_growth = 0.25;

CellSize refined(const CellSize& size, double refinement) {
  return [=](double position) { return size(position) / refinement; };
}

/// Also fine at the stretches, and at their mirror images about zero.
CellSize with_stretches(const CellSize& size, const std::vector<Features::Stretch>& stretches) {
  return [=](double position) {
    double least = size(position);
    for (const auto& [begin, end, cell] : stretches) {
      for (const double at : {position, -position}) {
        least = std::min(least, cell + layer_growth * std::max({0.0, begin - at, at - end}));
      }
    }
    return least;
  };
}

double size_along_contact(const ContactZone& zone, double x) {
  double size = std::min(std::max(zone.half_width, std::abs(x - zone.centre)) / cells_per_half_width,
                         zone.largest_cell);
  for (const double sharp : zone.sharp_points) {
    size = std::min(size, zone.sharp_cell + layer_growth * std::abs(x - sharp));
  }
  return size + (far_growth - 1 / cells_per_half_width) * std::max(0.0, std::abs(x) - zone.fine_reach);
}

/// A stroke smears the contact's field, so its ends need fewer cells than the contact, and its middle far
/// fewer.
double size_along_stroke(const ContactZone& zone, double x) {
  double size = std::numeric_limits<double>::infinity();
  for (const double turn : zone.turning_points) {
    const double distance = std::abs(std::abs(x) - turn);
    const double near_turn =
        std::max(zone.half_width, distance) / 7 + 0.2 * std::max(0.0, distance - zone.fine_reach);
    size = std::min({size, near_turn, std::abs(x) < turn ? std::max(turn, zone.half_width) / 7 : near_turn});
  }
  return size;
}

double size_in_depth(const ContactZone& zone, double depth) {
  // The Hertzian peak lies at 0.7 half-widths, and the stress is smooth below one.
  const double beneath = zone.half_width / 12 + 0.2 * std::max(0.0, depth - zone.half_width) +
                         (far_growth - 0.2) * std::max(0.0, depth - zone.fine_reach);
  return std::min(std::min(zone.first_layer, zone.largest_cell / 2) + layer_growth * depth, beneath);
}

Line depth_line(const Shape& shape, const Features& features, const CellSize& size) {
  std::vector<double> breaks = features.interfaces;
  breaks.insert(breaks.end(), {0, shape.is_round() ? polar_depth(shape) : 0, shape.full_depth()});
  std::ranges::sort(breaks);
  return graded_line(breaks, size);
}

/// Continues `inner` to both ends of the near face, in mirror image.
Line with_outer_arcs(const Shape& shape, const Line& inner, const CellSize& size) {
  const double end = shape.pass_length() / 2;
  const Line outer = shape.kind == ShapeKind::block ? graded_line({inner.back(), end}, size)
                                                    : graded_line({inner.back(), end / 2, end}, size);
  Line arcs;
  std::transform(outer.rbegin(), outer.rend() - 1, std::back_inserter(arcs), std::negate{});
  arcs.insert(arcs.end(), inner.begin(), inner.end());
  arcs.insert(arcs.end(), outer.begin() + 1, outer.end());
  return arcs;
}

}  // namespace

double contact_limit(const Shape& shape) {
  if (shape.is_round()) {
    return 0.6 * shape.radius;
  }
  if (shape.edge_radius > 0 || shape.kind == ShapeKind::pin) {
    return shape.half_length() - 0.4 * shape.edge_radius;
  }
  return shape.is_solid() || shape.imported ? std::hypot(shape.length, shape.width) / (shape.imported ? 1 : 2)
                                            : shape.half_length();
}

Line contact_line(const ContactZone& zone, double refinement) {
  return graded_line(
      {-zone.reach, 0, zone.reach},
      refined([&](double x) { return std::min(size_along_contact(zone, x), size_along_stroke(zone, x)); },
              refinement));
}

Layout layout_in_contact(const Shape& shape, const ContactZone& zone, double refinement,
                         const Features& features) {
  if (shape.is_solid()) {
    return solid_in_contact(shape, zone, refinement, features.interfaces);
  }
  Line inner = contact_line(zone, refinement);
  for (double& node : inner) {
    node = shape.arc_at(node);
  }
  const auto along = [&](double arc) {
    const double size = std::min(size_along_contact(zone, arc), size_along_contact(zone, -arc));
    return std::min({size, shape.half_length() / 5, shape.is_upper ? size : size_along_stroke(zone, arc)});
  };
  const auto down = [&](double depth) {
    return std::min(size_in_depth(zone, depth), shape.full_depth() / 5);
  };
  return {with_outer_arcs(shape, inner, refined(with_stretches(along, features.arcs), refinement)),
          depth_line(shape, features, refined(with_stretches(down, features.depths), refinement))};
}

Layout layout_alone(const Shape& shape, double face_cell, double refinement, const Features& features) {
  if (shape.is_solid()) {
    return solid_alone(shape, refinement, features.interfaces);
  }
  face_cell = std::min(face_cell, std::min(shape.pass_length(), shape.full_depth()) / 100);
  const auto toward_ends = [&](double begin, double end, const std::vector<Features::Stretch>& stretches) {
    const auto size = [=](double position) {
      return std::min((end - begin) / 20,
                      face_cell + layer_growth * std::min(position - begin, end - position));
    };
    return refined(with_stretches(size, stretches), refinement);
  };
  const double end = shape.pass_length() / 2;
  return {with_outer_arcs(shape, {0}, toward_ends(-end, end, features.arcs)),
          depth_line(shape, features, toward_ends(0, shape.full_depth(), features.depths))};
}

}  // namespace tribodamage::mesh
