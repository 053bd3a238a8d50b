// Damage against depth, and the probability of failure against cycles.

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "postproc/report/curves.h"
#include "postproc/report/finished_run.h"
#include "solver/problem/frame.h"

namespace tribodamage::postproc {
namespace {

using Point = Plot::Point;

Point from_to(const Point& from, const Point& to) {
  return {to[0] - from[0], to[1] - from[1]};
}

double dot(const Point& a, const Point& b) {
  return (a[0] * b[0]) + (a[1] * b[1]);
}

std::optional<Point> nearest_on_surface(const StoredGrid& surface, std::size_t body, const Plane& plane,
                                        const Point& point) {
  const std::vector<double> bodies = surface.cell_values("body");
  std::optional<Point> nearest;
  double least = Box::far;
  for (std::size_t cell = 0; cell < surface.cells(); ++cell) {
    for (const auto& [a, b] :
         bodies[cell] == body ? cut_sheet(surface, cell, plane) : std::vector<Segment>()) {
      const Point edge = from_to(a, b);
      const double share = a == b ? 0 : std::clamp(dot(from_to(a, point), edge) / dot(edge, edge), 0.0, 1.0);
      const Point foot{a[0] + (share * edge[0]), a[1] + (share * edge[1])};
      if (const double distance = std::hypot(foot[0] - point[0], foot[1] - point[1]);
          distance < least && distance > 0) {
        least = distance;
        nearest = foot;
      }
    }
  }
  return nearest;
}

/// The distances along a line at which it crosses an outline.
std::vector<double> outline_crossings(const std::vector<Point>& outline, const Point& start,
                                      const Point& direction) {
  std::vector<double> distances;
  const Point sideways{-direction[1], direction[0]};
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Point a = from_to(start, outline[i]);
    const Point b = from_to(start, outline[(i + 1) % outline.size()]);
    if ((dot(a, sideways) > 0) != (dot(b, sideways) > 0)) {
      distances.push_back(std::lerp(dot(a, direction), dot(b, direction),
                                    dot(a, sideways) / (dot(a, sideways) - dot(b, sideways))));
    }
  }
  return distances;
}

/// A point for each cell on the line from the nearest working surface through the `hot` one, in metres.
Plot::Series depth_curve(const FinishedRun& run, const std::string& frame, std::size_t body,
                         std::size_t hot) {
  const StoredGrid volume(run.stored, frame + "volume");
  const Plane plane = run.plane_through(hot);
  if (volume.cells() != run.volume.cells()) {
    return {};
  }
  const Point through = plane.project(volume.middle(hot));
  const auto start = nearest_on_surface(StoredGrid(run.stored, frame + "surface"), body, plane, through);
  if (!start) {
    return {};
  }
  const Point inward = from_to(*start, through);
  const double hot_depth = std::hypot(inward[0], inward[1]);
  const std::vector<double> bodies = volume.cell_values("body");
  const std::vector<double> damage = volume.cell_values("damage");
  std::vector<std::array<double, 3>> spans;  // where the line enters a cell and leaves it, and its damage
  for (std::size_t cell = 0; cell < volume.cells(); ++cell) {
    for (const Plot::Cell& piece :
         bodies[cell] == body ? cut_cell(volume, cell, plane) : std::vector<Plot::Cell>()) {
      const auto at =
          outline_crossings(piece.outline, *start, {inward[0] / hot_depth, inward[1] / hot_depth});
      if (!at.empty() && std::ranges::min(at) + std::ranges::max(at) > 0) {
        spans.push_back({std::ranges::min(at), std::ranges::max(at), damage[cell]});
      }
    }
  }
  std::ranges::sort(spans);
  Plot::Series curve{.style = Plot::Style::marked};
  for (double reached = hot_depth; const auto& [enters, leaves, value] : spans) {
    if (enters > 1.1 * reached) {
      break;  // it has left the body, to meet it again beyond a hole
    }
    reached = std::max(reached, leaves);
    curve.x.push_back((enters + leaves) / 2);
    curve.y.push_back(value);
  }
  return curve;
}

void add_depth_plot(const FinishedRun& run, std::size_t body, Page& page) {
  Plot plot{.title = "Damage against depth, in " + run.problem.bodies[body].name,
            .y = {"damage"},
            .caption =
                "From the present surface through the most damaged cell. Each point is one cell's mean, so "
                "the hot spot itself is worse."};
  const std::vector<std::size_t> shown = some_of(run.frames.size(), 4);
  double deepest = 0;
  for (const std::size_t frame : shown) {
    Plot::Series curve = depth_curve(run, run.frames[frame], body, *run.hot_cells[body]);
    curve.label = cycles_text(run.stored.numbers(run.frames[frame] + "cycle").at(0));
    curve.colour = colour_in_time(plot.series.size(), shown.size());
    const double peak = curve.y.empty() ? 0 : std::ranges::max(curve.y);
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      deepest = curve.y[i] > 0.02 * peak ? std::max(deepest, curve.x[i]) : deepest;
    }
    plot.series.push_back(std::move(curve));
  }
  const LengthUnit unit(1.2 * deepest);
  plot.x = {.label = unit.label("depth"), .range = std::array{0.0, 1.2 * deepest / unit.size}};
  for (Plot::Series& curve : plot.series) {
    trim(curve, 0, 1.2 * deepest);
    curve.x = divided(curve.x, unit.size);
  }
  if (deepest > 0) {
    add_figure(page, fmt::format("damage_depth_{}", body), std::move(plot));
  }
}

/// The first failures of the random realisations, at their plotting positions.
Plot::Series drawn_lives(const ResultsReader::Table& realisations) {
  std::vector<double> lives = realisations.at("first_failure");
  std::ranges::sort(lives);
  Plot::Series series{.style = Plot::Style::rings};
  for (const std::size_t i : some_of(lives.size(), 40)) {
    if (lives[i] < solver::longest_life) {
      series.x.push_back(lives[i]);
      series.y.push_back((i + 0.5) / lives.size());
    }
  }
  return series;
}

void add_lives(const FinishedRun& run, Page& page) {
  constexpr std::array kinds{"hot spot", "anywhere in it", "surface layer"};
  constexpr std::array styles{Plot::Style::line, Plot::Style::dashed, Plot::Style::dotted};
  const ResultsReader::Table lives = run.stored.table("lives");
  const ResultsReader::Table realisations = run.stored.table("realisations");
  Plot plot{.title = "Failure probability against cycles",
            .x = {"cycles", true},
            .y = {"failure probability"},
            .caption = "Past the end of the run, the last cycle's rates are taken to go on."};
  double earliest = Box::far;
  double latest = 0;
  for (int body = 0; body < std::ssize(run.problem.bodies); ++body) {
    const std::string& name = run.problem.bodies[body].name;
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
      if (const auto rows = rows_with(rows_with(lives, "body", body), "life", kind); !rows.empty()) {
        const Plot::Series& curve = plot.series.emplace_back(
            Plot::Series{fmt::format("{}, {}", name, kinds.at(kind)), rows.at("cycle"),
                         rows.at("failure_probability"), styles.at(kind), body});
        const auto visible = std::ranges::lower_bound(curve.y, 1e-3) - curve.y.begin();
        earliest = std::min(earliest, curve.x[visible < std::ssize(curve.x) ? visible : 0]);
        latest = std::max(latest, curve.x.back());
      }
    }
    if (const auto rows = rows_with(realisations, "body", body); !rows.empty()) {
      Plot::Series& drawn = plot.series.emplace_back(drawn_lives(rows));
      drawn.label = name + ", realisations";
      drawn.colour = body;
    }
  }
  if (latest == 0) {
    return;
  }
  // The run's end is shown unless that would squeeze the curves.
  const double end = run.summary.cycles;
  if (end > earliest / 100 && end < latest * 100) {
    plot.series.push_back(
        {.label = "end of the run", .x = {end, end}, .y = {0, 1}, .style = Plot::Style::fine, .colour = 6});
    earliest = std::min(earliest, end);
    latest = std::max(latest, end);
  }
  plot.x.range = {earliest / 1.3, latest * 1.3};
  plot.y.range = {-0.02, 1.02};
  add_figure(page, "failure_probability", std::move(plot));
}

}  // namespace

void add_damage_plots(const FinishedRun& run, Page& page) {
  for (std::size_t body = 0; body < run.hot_cells.size(); ++body) {
    if (run.hot_cells[body]) {
      add_depth_plot(run, body, page);
    }
  }
  add_lives(run, page);
}

}  // namespace tribodamage::postproc
