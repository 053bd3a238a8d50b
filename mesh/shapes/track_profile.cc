#include "mesh/shapes/track_profile.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "mesh/import/outer_facets.h"

namespace tribodamage::mesh {
namespace {

/// Just short of a right angle.
constexpr double upright = 1.569;
constexpr Range any_height{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};

/// Carries across the track the range of heights that a curve may have, if it has kept near every point so
/// far and to the slopes of the facets. Nodes at one y must then agree, and so must those at nearly one y, as
/// on unstructured facets.
bool lie_on_one_curve(const std::vector<ProfilePoint>& points, double tolerance) {
  Range heights = any_height;
  for (const ProfilePoint* last = points.data(); const ProfilePoint& point : points) {
    Range slopes = point.slopes;
    widen(slopes, last->slopes[0]);
    widen(slopes, last->slopes[1]);
    // A tangent may be steeper than any chord.
    const double spread = std::atan(slopes[1]) - std::atan(slopes[0]);
    const auto tangent = [](double angle) { return std::tan(std::clamp(angle, -upright, upright)); };
    const double step = point.y - last->y;
    const double steepest = std::max(-slopes[0], slopes[1]);
    const double reach = tolerance * std::hypot(1.0, steepest);
    // Where a flank steepens into a wall, its last nodes may lie past the upright.
    if (point.side != last->side || (point.side != 0 && steepest > 1)) {
      heights = any_height;
    }
    heights = {std::max(heights[0] + step * tangent(std::atan(slopes[0]) - spread), point.height - reach),
               std::min(heights[1] + step * tangent(std::atan(slopes[1]) + spread), point.height + reach)};
    if (!(heights[0] <= heights[1]) || !std::isfinite(point.height)) {
      return false;
    }
    last = &point;
  }
  return !points.empty();
}

/// The harmonic mean, which keeps a straight part straight beside a bend.
double limited_mean(double first, double second) {
  return first * second > 0 ? 2 * first * second / (first + second) : 0;
}

}  // namespace

std::optional<TrackProfile> TrackProfile::through(const std::vector<ProfilePoint>& points, double tolerance) {
  if (!lie_on_one_curve(points, tolerance)) {
    return std::nullopt;
  }
  TrackProfile profile;
  for (auto first = points.begin(); first != points.end();) {
    const auto end = std::find_if(first, points.end(), [&](const ProfilePoint& point) {
      return point.side != first->side || point.y > first->y + tolerance;
    });
    const auto count = static_cast<double>(end - first);
    // The two rims of a wall may have one y.
    Row row{.y = first->y + 1e-3 * first->side * tolerance, .height = first->height};
    std::for_each(first, end, [&](const ProfilePoint& point) {
      row.y += (point.y - first->y) / count;
      row.height += (point.height - first->height) / count;
    });
    if (!profile.rows_.empty()) {
      row.y = std::max(row.y, profile.rows_.back().y + 1e-3 * tolerance);
    }
    profile.rows_.push_back(row);
    first = end;
  }
  profile.add_arcs();
  return profile;
}

void TrackProfile::add_arcs() {
  const auto count = static_cast<int>(rows_.size());
  const auto angle = [&](int row) {
    return std::atan2(rows_[row + 1].height - rows_[row].height, rows_[row + 1].y - rows_[row].y);
  };
  const auto distance = [&](int from, int to) {
    return std::hypot(rows_[to].height - rows_[from].height, rows_[to].y - rows_[from].y);
  };
  // Of the circle through a row and its neighbours. There is none at an end or an edge.
  const auto curvature = [&](int row) -> std::optional<double> {
    if (row < 1 || row > count - 2 || std::abs(angle(row) - angle(row - 1)) > sharp_angle) {
      return std::nullopt;
    }
    return 2 * std::sin(angle(row) - angle(row - 1)) / distance(row - 1, row + 1);
  };
  for (int row = 0; row + 1 < count; ++row) {
    const std::optional<double> here = curvature(row);
    const std::optional<double> next = curvature(row + 1);
    const double bend = here   ? limited_mean(*here, next.value_or(curvature(row - 1).value_or(*here)))
                        : next ? limited_mean(*next, curvature(row + 2).value_or(*next))
                               : 0;
    const double most = 0.99 * std::cos(angle(row));  // so that the arc does not pass the upright
    const double half_turn = std::asin(std::clamp(bend * distance(row, row + 1) / 2, -most, most));
    rows_[row].sines = {std::sin(angle(row) - half_turn), std::sin(angle(row) + half_turn)};
  }
}

double TrackProfile::at(double y) const {
  const auto next = std::ranges::upper_bound(rows_, y, {}, &Row::y);
  if (next == rows_.begin() || next == rows_.end()) {
    return (next == rows_.begin() ? rows_.front() : rows_.back()).height;
  }
  // Along a circle the sine is linear in y, and a chord has the mean of the angles at its ends.
  const Row& row = *std::prev(next);
  const double sine = std::lerp(row.sines[0], row.sines[1], (y - row.y) / (next->y - row.y));
  const double height = row.height + (y - row.y) * std::tan((std::asin(row.sines[0]) + std::asin(sine)) / 2);
  const bool is_step = std::abs(row.sines[0]) > 1 - 1e-9;
  return is_step ? std::lerp(row.height, next->height, (y - row.y) / (next->y - row.y)) : height;
}

}  // namespace tribodamage::mesh
