// The cell sizes of built-in bodies in 3D.

#include <algorithm>
#include <cmath>

#include "mesh/shapes/grading.h"

namespace tribodamage::mesh {
namespace {

constexpr double cells_per_radius = 5;
constexpr double growth = 0.8;

/// Down to `end`, with a cell edge at each interface and `cells` or more across the coatings.
Line through_coatings(const std::vector<double>& interfaces, double end, double cells, const CellSize& size) {
  std::vector<double> breaks = interfaces;
  breaks.insert(breaks.begin(), 0);
  breaks.push_back(end);
  return graded_line(breaks, [&](double depth) {
    const double coated = interfaces.empty() ? 0 : interfaces.back();
    return coated > 0 ? std::min(size(depth), coated / cells + growth * std::max(0.0, depth - coated))
                      : size(depth);
  });
}

Line coating_line(const std::vector<double>& interfaces, double first_cell, double refinement) {
  return interfaces.empty()
             ? Line()
             : through_coatings(interfaces, interfaces.back(), 2 * refinement,
                                [&](double depth) { return first_cell + 0.5 * depth / refinement; });
}

Line across_line(const Shape& shape, const CellSize& size) {
  const auto [first, last] = shape.track().value().across;
  return graded_line({first, 0, last}, size);
}

/// Rings follow a pin's rim with few cells. Both bodies have the same ones under it.
Layout on_rings(const Shape& shape, const ContactZone& zone, double refinement,
                const std::vector<double>& interfaces) {
  const double pin = zone.pin_radius;
  const double finest = zone.sharp_points.empty() ? zone.half_width / cells_per_radius : 4 * zone.sharp_cell;
  const auto size = [&](double radius) {
    double least =
        std::min(zone.half_width / 3, zone.largest_cell) + growth * std::max(0.0, radius - zone.fine_reach);
    for (const double sharp : zone.sharp_points) {
      least = std::min(least, finest + 0.6 * std::abs(radius - sharp));
    }
    return least / refinement;
  };
  const double outer = std::min(shape.length, shape.width) / 2;
  const double first = std::min(finest, 16 * zone.first_layer);
  // The rim crosses every x of the contact.
  const double crossing = std::clamp(finest, zone.half_width / 25, zone.half_width / 6) / refinement;
  const auto along = [&](double x) { return crossing + 0.5 * std::max(0.0, std::abs(x) - zone.fine_reach); };
  return {.arcs = graded_line({-shape.length / 2, 0, shape.length / 2}, along),
          .depths = through_coatings(interfaces, shape.height, 2 * refinement,
                                     [&](double depth) { return (first + 0.6 * depth) / refinement; }),
          .across = across_line(shape, [&](double y) { return size(std::abs(y)) / 1.5; }),
          .radii = graded_line({0, pin, std::max(pin, outer)}, size),
          .last_round_radius = pin,
          .sectors = 2 * std::max(1, static_cast<int>(std::lround(2 * refinement)))};
}

}  // namespace

Layout solid_in_contact(const Shape& shape, const ContactZone& zone, double refinement,
                        const std::vector<double>& interfaces) {
  if (zone.pin_radius > 0) {
    return on_rings(shape, zone, refinement, interfaces);
  }
  const auto size = [=](double radius, double depth) {
    const double in_plane = std::clamp(radius, zone.half_width, std::max(zone.half_width, zone.fine_reach));
    const double beyond =
        std::hypot(std::max(0.0, radius - zone.fine_reach), std::max(0.0, depth - zone.half_width));
    return (std::min(in_plane / cells_per_radius, zone.largest_cell / std::max(zone.elongation, 1.0)) +
            growth * beyond) /
           refinement;
  };
  const double half = shape.pass_length() / 2;
  const double of_block = zone.elongation == 1 ? shape.width / 2 : half;
  const double least = std::min({half, shape.full_depth(), shape.is_round() ? shape.radius / 2 : of_block});
  const double thinning = std::clamp(4 * zone.first_layer * cells_per_radius / zone.half_width, 0.15, 0.4) *
                          std::min(zone.elongation, 1.0);
  const double finest = std::min(size(0, 0), least / refinement);
  const auto along = [=](double x) { return std::min(size(std::abs(x), 0), half) / 1.5; };
  const auto down = [=](double depth) {
    return std::min(thinning * finest + 0.25 * depth, size(0, depth) / 1.5);
  };
  return {
      .arcs = graded_line({-half, 0, half}, along),
      .depths = through_coatings(interfaces, shape.full_depth(), 3 * refinement, down),
      .across = across_line(shape, [&](double y) { return zone.elongation * along(y / zone.elongation); }),
      .solid = {finest, least / refinement, size, thinning, zone.half_width / 2, zone.elongation,
                coating_line(interfaces, thinning * finest, refinement)}};
}

Layout solid_alone(const Shape& shape, double refinement, const std::vector<double>& interfaces) {
  double least =
      std::min({shape.pass_length(), shape.full_depth(), shape.is_round() ? shape.radius / 2 : shape.width});
  least = shape.kind == ShapeKind::cylinder ? std::min(least, shape.width) : least;
  const double cell = std::max(least / 4, std::max(2 * shape.half_length(), shape.width) / 32) / refinement;
  return {.solid = {.finest = cell,
                    .largest = cell,
                    .at = [=](double, double) { return cell; },
                    .coating = coating_line(interfaces, cell, refinement)}};
}

}  // namespace tribodamage::mesh
