#include "solver/damage/cracks/ridge_surface.h"

#include <cmath>
#include <limits>
#include <numbers>

#include <Eigen/Geometry>

namespace tribodamage::solver {
namespace {

using Point = mesh::Point<3>;
using Path = std::vector<Point>;
using std::numbers::pi;

constexpr int planes = 12;
constexpr int rings = 12;

/// Of directions spread evenly over a sphere, the one with the lowest mean height on its two sides.
Point steepest_fall(const Landscape<3>& landscape, const mesh::Location<3>& peak) {
  const Point origin = landscape.mesh.position(peak);
  const double step = landscape.mesh.edges(peak.cell).colwise().norm().minCoeff();
  constexpr int directions = 400;
  Point best = Point::UnitZ();
  double lowest = std::numeric_limits<double>::infinity();
  for (int i = 0; i < directions; ++i) {
    const double z = 1 - static_cast<double>(i) / directions;
    const double turn = i * pi * (3 - std::sqrt(5.0));
    const Point direction(std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z);
    double sum = 0;
    int count = 0;
    for (const double way : {-step, step}) {
      if (const auto at = landscape.locator.find(origin + way * direction)) {
        sum += landscape.mesh.interpolate(landscape.height, *at);
        ++count;
      }
    }
    if (count > 0 && sum / count < lowest - 1e-9) {
      lowest = sum / count;
      best = direction;
    }
  }
  return best;
}

Path evenly_spaced(const Path& path) {
  Path even{path.front()};
  const double length = Ridge<3>{path}.length();
  double passed = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double piece = (path[i] - path[i - 1]).norm();
    while (even.size() < rings && static_cast<double>(even.size()) * length / rings < passed + piece) {
      even.emplace_back(path[i - 1] + (static_cast<double>(even.size()) * length / rings - passed) / piece *
                                          (path[i] - path[i - 1]));
    }
    passed += piece;
  }
  even.resize(rings + 1, path.back());
  return even;
}

}  // namespace

void add_strip(const Path& first, const Path& second, std::vector<Triangle>& triangles) {
  for (std::size_t i = 1; i < first.size(); ++i) {
    for (const Triangle& triangle :
         {Triangle{first[i - 1], first[i], second[i]}, Triangle{first[i - 1], second[i], second[i - 1]}}) {
      if (!(triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]).isZero(0)) {
        triangles.push_back(triangle);
      }
    }
  }
}

RidgeSurface trace_ridge_surface(Landscape<3> landscape, const mesh::Location<3>& peak, double drop) {
  const Point origin = landscape.mesh.position(peak);
  const Point normal = steepest_fall(landscape, peak);
  const Point along =
      (std::abs(normal.x()) < 0.9 ? Point(Point::UnitX() - normal.x() * normal) : normal.unitOrthogonal())
          .normalized();
  RidgeSurface surface;
  std::vector<Path> spokes(2 * planes, Path(rings + 1, origin));
  for (int plane = 0; plane < planes; ++plane) {
    const Point direction = Eigen::AngleAxisd(pi * plane / planes, normal) * along;
    landscape.plane << direction, normal;
    const Ridge<3> ridge = trace_ridge(landscape, peak, drop);
    surface.length = std::max(surface.length, ridge.length());
    surface.reaches_surface = surface.reaches_surface || ridge.reaches_surface;
    const auto middle = std::ranges::find(ridge.points, origin);
    for (const Path& branch :
         {Path(middle, ridge.points.end()), Path(std::reverse_iterator(middle + 1), ridge.points.rend())}) {
      if (branch.size() > 1) {
        spokes[plane + ((branch.back() - origin).dot(direction) < 0 ? planes : 0)] = evenly_spaced(branch);
      }
    }
  }
  for (std::size_t i = 0; i < spokes.size(); ++i) {
    add_strip(spokes[i], spokes[(i + 1) % spokes.size()], surface.triangles);
  }
  return surface;
}

}  // namespace tribodamage::solver
