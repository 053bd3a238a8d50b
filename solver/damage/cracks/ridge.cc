#include "solver/damage/cracks/ridge.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include <Eigen/LU>

namespace tribodamage::solver {
namespace {

using std::numbers::pi;

/// A point of a circle about the peak.
template <int dim>
struct StationIn {
  double radius = 0;
  double angle = 0;
  mesh::Location<dim> location;
  double height = 0;
  bool at_boundary = false;
};

template <int dim>
class Tracer {
 public:
  using Point = mesh::Point<dim>;
  using Station = StationIn<dim>;

  Tracer(const Landscape<dim>& landscape, const mesh::Location<dim>& peak, double drop)
      : landscape_(landscape),
        peak_(peak),
        origin_(landscape.mesh.position(peak)),
        floor_(peak_height() - drop) {}

  [[nodiscard]] double peak_height() const { return landscape_.mesh.interpolate(landscape_.height, peak_); }

  [[nodiscard]] double step_at(const mesh::Location<dim>& location) const {
    const auto edges = landscape_.mesh.edges(location.cell).colwise().norm().eval();
    return std::min(std::sqrt(edges.minCoeff() * edges.maxCoeff()) / 2, 2 * edges.minCoeff());
  }

  [[nodiscard]] std::optional<Station> station(double radius, double angle) const {
    const auto location = landscape_.locator.find(
        origin_ + radius * landscape_.plane * mesh::Point<2>(std::cos(angle), std::sin(angle)));
    if (!location) {
      return std::nullopt;
    }
    return Station{radius, angle, *location, landscape_.mesh.interpolate(landscape_.height, *location)};
  }

  /// The highest station within `spread` of `angle`. Of equally high ones, the nearest to `angle`.
  [[nodiscard]] std::optional<Station> highest(double radius, double angle, double spread) const {
    std::optional<Station> best;
    const auto consider = [&](const std::optional<Station>& candidate) {
      const auto score = [&](const Station& at) {
        return at.height - 1e-5 * std::abs(at.angle - angle) / spread;
      };
      if (candidate && (!best || score(*candidate) > score(*best))) {
        best = candidate;
      }
    };
    constexpr int samples = 12;
    for (int i = -samples; i <= samples; ++i) {
      consider(station(radius, angle + spread * i / samples));
    }
    if (!best) {
      return best;
    }
    bool at_boundary = false;
    for (int halving = 1; halving <= 14; ++halving) {
      const double centre = best->angle;
      at_boundary = false;
      for (const double side : {-1.0, 1.0}) {
        const double offset = side * std::ldexp(spread / samples, -halving);
        consider(station(radius, centre + offset));
        at_boundary = at_boundary || !station(radius, centre + 4 * offset);
      }
    }
    best->at_boundary = at_boundary;
    return best;
  }

  /// The direction in which the depth grows fastest.
  [[nodiscard]] double inward_angle() const {
    double best_angle = 0;
    double best_depth = -1;
    for (int i = 0; i < 72; ++i) {
      const auto at = station(step_at(peak_), i * pi / 36);
      if (at && landscape_.depth(at->location) > best_depth) {
        best_depth = landscape_.depth(at->location);
        best_angle = at->angle;
      }
    }
    return best_angle;
  }

  /// The highest station on the widest circle that stays within a quarter of the drop.
  [[nodiscard]] Station farthest_high(Station near) const {
    const double level = (3 * peak_height() + floor_) / 4;
    for (auto next = std::optional(near); next && next->height >= level;
         next = highest(1.3 * near.radius, near.angle, pi)) {
      near = *next;
    }
    return near;
  }

  /// The branch that starts with `first`, without the peak. It ends where it joins the `other` one.
  [[nodiscard]] std::vector<Station> branch(std::optional<Station> first,
                                            const std::vector<Station>& other = {}) const {
    std::vector<Station> path;
    Station last{.location = peak_, .height = peak_height()};
    last.at_boundary = landscape_.depth(peak_) == 0;
    for (std::optional<Station> next = std::move(first); next && path.size() < 100000;) {
      if (next->height < floor_) {
        const double share = (last.height - floor_) / (last.height - next->height);
        const Point end = position(last) + share * (position(*next) - position(last));
        path.push_back({.location = landscape_.locator.nearest(end)});
        break;
      }
      path.push_back(*next);
      if (next->at_boundary && !last.at_boundary) {
        break;
      }
      last = *next;
      const double step = step_at(last.location);
      if (last.radius > 2 * step && std::ranges::any_of(other, [&](const Station& at) {
            return (position(at) - position(last)).norm() < step;
          })) {
        break;
      }
      next = ahead(last, step);
      if (!next) {
        path.push_back(last_inside(last, step));
      }
    }
    return path;
  }

  [[nodiscard]] Point position(const Station& at) const { return landscape_.mesh.position(at.location); }

 private:
  /// The next station, unless the ridge meets the boundary before it.
  [[nodiscard]] std::optional<Station> ahead(const Station& from, double step) const {
    if (!from.at_boundary && !station(from.radius + step, from.angle)) {
      return std::nullopt;
    }
    return highest(from.radius + step, from.angle, std::min(pi / 4, 2 * step / (from.radius + step)));
  }

  [[nodiscard]] Station last_inside(Station inside, double step) const {
    for (int halving = 1; halving <= 30; ++halving) {
      inside = station(inside.radius + std::ldexp(step, -halving), inside.angle).value_or(inside);
    }
    return inside;
  }

  const Landscape<dim>& landscape_;
  mesh::Location<dim> peak_;
  Point origin_;
  double floor_;
};

}  // namespace

template <int dim>
Ridge<dim> trace_ridge(const Landscape<dim>& landscape, const mesh::Location<dim>& peak, double drop) {
  using Station = StationIn<dim>;
  const Tracer<dim> tracer(landscape, peak, drop);
  const double step = tracer.step_at(peak);
  auto first = tracer.highest(step, tracer.inward_angle(), pi);
  // Close to a peak on the surface, the height always falls most slowly along that surface.
  if (first && first->at_boundary) {
    if (const Station far = tracer.farthest_high(*first); !far.at_boundary) {
      first = far;
    }
  }
  const std::vector<Station> forward = tracer.branch(first);
  std::vector<Station> stations;
  // From the surface a crack runs both ways only if it runs along that surface.
  if (first && (landscape.depth(peak) > 0 || first->at_boundary)) {
    stations = tracer.branch(tracer.highest(step, first->angle + pi, pi / 3), forward);
    std::ranges::reverse(stations);
  }
  stations.push_back({.location = peak});
  std::ranges::copy(forward, std::back_inserter(stations));

  Ridge<dim> ridge;
  for (const Station& station : stations) {
    ridge.points.push_back(tracer.position(station));
    ridge.reaches_surface = ridge.reaches_surface || landscape.depth(station.location) == 0;
  }
  // On a user's mesh the crest zigzags from cell to cell, which would add to its length.
  for (int pass = 0; pass < 4 && !landscape.mesh.has_mesh_lines; ++pass) {
    const std::vector<mesh::Point<dim>> rough = ridge.points;
    for (std::size_t i = 1; i + 1 < rough.size(); ++i) {
      if (i + forward.size() + 1 != rough.size()) {
        ridge.points[i] = (rough[i - 1] + 2 * rough[i] + rough[i + 1]) / 4;
      }
    }
  }
  if (ridge.points.size() == 1) {
    ridge.points.push_back(ridge.points.front());
  }
  return ridge;
}

template Ridge<2> trace_ridge(const Landscape<2>&, const mesh::Location<2>&, double);
template Ridge<3> trace_ridge(const Landscape<3>&, const mesh::Location<3>&, double);

}  // namespace tribodamage::solver
