// Maps of temperature, stress and damage in the window round the contact.

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "postproc/report/curves.h"
#include "postproc/report/finished_run.h"
#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

/// More than this go onto a regular grid, so that the page stays small.
constexpr std::size_t most_cells = 5000;
constexpr double gap = std::numeric_limits<double>::quiet_NaN();

bool holds(const std::vector<Plot::Point>& outline, const Plot::Point& point) {
  bool inside = false;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Plot::Point& a = outline[i];
    const Plot::Point& b = outline[(i + 1) % outline.size()];
    if ((a[1] > point[1]) != (b[1] > point[1]) &&
        point[0] < std::lerp(a[0], b[0], (point[1] - a[1]) / (b[1] - a[1]))) {
      inside = !inside;
    }
  }
  return inside;
}

/// Each square takes the greatest value of the cells in it, or of the cell that it lies in.
void coarsen(Plot& plot) {
  const std::array ranges{*plot.x.range, *plot.y.range};
  const double side = std::sqrt((ranges[0][1] - ranges[0][0]) * (ranges[1][1] - ranges[1][0]) / most_cells);
  std::array<std::vector<double>, 2> centres;
  std::array<double, 2> steps{};
  for (std::size_t k = 0; k < 2; ++k) {
    const int count =
        static_cast<int>(std::clamp((ranges[k][1] - ranges[k][0]) / side, 8.0, most_cells / 8.0));
    steps[k] = (ranges[k][1] - ranges[k][0]) / count;
    centres[k] = evenly_spaced(ranges[k][0] + (steps[k] / 2), ranges[k][1] - (steps[k] / 2), count - 1);
  }
  const auto index = [&](std::size_t k, const Plot::Point& point) {
    return static_cast<std::size_t>(
        std::clamp((point[k] - ranges[k][0]) / steps[k], 0.0, centres[k].size() - 1.0));
  };
  std::vector<double> values(centres[0].size() * centres[1].size(), gap);
  for (const Plot::Cell& cell : plot.cells) {
    const auto [left, right] =
        std::ranges::minmax(cell.outline, {}, [](const Plot::Point& at) { return at[0]; });
    const auto [low, high] =
        std::ranges::minmax(cell.outline, {}, [](const Plot::Point& at) { return at[1]; });
    for (std::size_t j = index(1, low); j <= index(1, high); ++j) {
      for (std::size_t i = index(0, left); i <= index(0, right); ++i) {
        if ((i == index(0, cell.at) && j == index(1, cell.at)) ||
            holds(cell.outline, {centres[0][i], centres[1][j]})) {
          double& value = values[(j * centres[0].size()) + i];
          value = std::fmax(value, cell.value);
        }
      }
    }
  }
  plot.cells.clear();
  plot.add_grid(centres[0], centres[1], values);
  std::erase_if(plot.cells, [](const Plot::Cell& cell) { return std::isnan(cell.value); });
  plot.caption += " The mesh is finer than the picture, whose squares each show their greatest value.";
}

/// One section of the window. A half model is shown whole.
class View {
 public:
  View(const FinishedRun& run, const Plane& plane)
      : run_(&run),
        plane_(plane),
        mirrored_(run.is_halved() && plane.normal == 0),
        unit_(std::max({-run.window.low[plane.axes()[0]], run.window.high[plane.axes()[0]],
                        -run.window.low[plane.axes()[1]], run.window.high[plane.axes()[1]]})) {}

  /// `values` are one a node if `is_nodal`, and otherwise one a cell.
  [[nodiscard]] Plot map(const std::vector<double>& values, bool is_nodal) const {
    Plot plot{.x = axis(0), .y = axis(1), .caption = caption(), .to_scale = true};
    for (std::size_t cell = 0; cell < run_->volume.cells(); ++cell) {
      if (!run_->volume.box(cell).meets(run_->window)) {
        continue;
      }
      for (const Plot::Cell& piece :
           cut_cell(run_->volume, cell, plane_, is_nodal ? values : std::span<const double>(),
                    run_->window.longest() / 25)) {
        for (const double side : sides()) {
          Plot::Cell& added = plot.cells.emplace_back(
              Plot::Cell{shown(piece.at, side), piece.outline, is_nodal ? piece.value : values[cell]});
          std::ranges::transform(added.outline, added.outline.begin(),
                                 [&](const Plot::Point& at) { return shown(at, side); });
        }
      }
    }
    if (plot.cells.size() > most_cells) {
      coarsen(plot);
    }
    plot.series.push_back(
        lines(run_->surface, {.label = "working surface", .style = Plot::Style::fine, .colour = 6}));
    return plot;
  }

  /// `series` with what the plane cuts from a surface or from cracks, to the nearest pixel or two.
  [[nodiscard]] Plot::Series lines(const StoredGrid& sheet, Plot::Series series) const {
    const double pixel = run_->window.longest() / unit_.size / 400;
    for (const double side : sides()) {
      for (const Segment& segment : segments_of(sheet)) {
        const Plot::Point from = shown(segment[0], side);
        const Plot::Point to = shown(segment[1], side);
        const auto is_near = [&](const Plot::Point& point, double distance) {
          return !series.x.empty() &&
                 std::hypot(point[0] - series.x.back(), point[1] - series.y.back()) < distance;
        };
        if (!is_near(from, 2 * pixel)) {
          series.x.insert(series.x.end(), {gap, from[0]});
          series.y.insert(series.y.end(), {gap, from[1]});
        } else if (is_near(to, pixel)) {
          continue;
        }
        series.x.push_back(to[0]);
        series.y.push_back(to[1]);
      }
    }
    return series;
  }

 private:
  [[nodiscard]] std::vector<double> sides() const {
    return mirrored_ ? std::vector{1.0, -1.0} : std::vector{1.0};
  }

  [[nodiscard]] Plot::Point shown(const Plot::Point& metres, double side) const {
    return {side * metres[0] / unit_.size, metres[1] / unit_.size};
  }

  [[nodiscard]] std::vector<Segment> segments_of(const StoredGrid& sheet) const {
    std::vector<Segment> segments;
    const Plot::Point low = plane_.project(run_->window.low);
    const Plot::Point high = plane_.project(run_->window.high);
    for (std::size_t cell = 0; cell < sheet.cells(); ++cell) {
      for (const auto& [a, b] : cut_sheet(sheet, cell, plane_)) {
        if (std::max(a[0], b[0]) >= low[0] && std::min(a[0], b[0]) <= high[0] &&
            std::max(a[1], b[1]) >= low[1] && std::min(a[1], b[1]) <= high[1]) {
          segments.push_back({a, b});
        }
      }
    }
    return segments;
  }

  [[nodiscard]] Plot::Axis axis(std::size_t which) const {
    const std::size_t along = plane_.axes().at(which);
    const double most = run_->window.high[along] / unit_.size;
    return {
        .label = unit_.label(run_->is_axisymmetric() && along == 0 ? "radius" : std::string(1, "xyz"[along])),
        .range = std::array{mirrored_ && which == 0 ? -most : run_->window.low[along] / unit_.size, most}};
  }

  [[nodiscard]] std::string caption() const {
    const bool is_at_origin = std::abs(plane_.level) < 1e-4 * run_->window.longest();
    std::string text = plane_.cuts ? fmt::format(" In the plane {} = {}.", "xyz"[plane_.normal],
                                                 is_at_origin ? "0" : readable::length(plane_.level))
                                   : "";
    if (const auto& contact = run_->problem.contact) {
      text += fmt::format(" Above is {}, and below is {}.", run_->problem.bodies[contact->upper].name,
                          run_->problem.bodies[contact->lower].name);
    }
    return text;
  }

  const FinishedRun* run_;
  Plane plane_;
  bool mirrored_;
  LengthUnit unit_;
};

struct NodalField {
  std::string name;
  std::string title;
  std::string label;
  double zero = 0;  ///< of the unit shown, in SI
  double unit = 1;
  double least_range = 0;  ///< in that unit; an even field gets no map
};

/// At that instant of the last cycle at which it is greatest.
void add_nodal_map(const FinishedRun& run, const NodalField& field, Page& page) {
  std::vector<double> values;
  std::string when = "In the last cycle.";
  const std::vector<std::string> instants = run.stored.members("cycle");
  for (const std::string& instant : instants) {
    std::vector<double> own = run.stored.numbers(fmt::format("{}volume/point_data/{}", instant, field.name));
    if (!own.empty() && (values.empty() || std::ranges::max(own) > std::ranges::max(values))) {
      values = std::move(own);
      if (instants.size() > 1) {
        when = fmt::format("At {} into the last cycle, the stored instant at which it is greatest.",
                           readable::duration(run.stored.numbers(instant + "cycle_time").at(0)));
      }
    }
  }
  std::ranges::transform(values, values.begin(),
                         [&](double value) { return (value - field.zero) / field.unit; });
  if (values.empty() || std::ranges::max(values) - std::ranges::min(values) <= field.least_range) {
    return;
  }
  Plot plot = View(run, run.plane).map(values, true);
  plot.title = field.title;
  plot.colour = {field.label};
  plot.caption.insert(0, when);
  add_figure(page, field.name + "_map", std::move(plot));
}

void add_damage_map(const FinishedRun& run, const Plane& plane, const std::string& name,
                    const std::string& title, Page& page) {
  const View view(run, plane);
  const std::vector<double> damage = run.volume.cell_values("damage");
  Plot plot = view.map(damage, false);
  plot.title = title;
  plot.colour = {.label = "damage", .range = std::array{0.0, std::ranges::max(damage)}};
  plot.series.push_back(view.lines(run.cracks, {.label = "crack", .style = Plot::Style::bold}));
  plot.caption.insert(0, fmt::format("After {}, cell by cell. Damage runs from 0, new, to 1, failed.",
                                     cycles_text(run.summary.cycles)));
  add_figure(page, name, std::move(plot));
}

}  // namespace

void add_field_maps(const FinishedRun& run, Page& page) {
  if (run.volume.cells() == 0) {
    return;
  }
  if (run.problem.heat.enabled || run.problem.bodies.front().shape.imported) {
    add_nodal_map(run, {"temperature", "Temperature", "temperature [°C]", 273.15, 1, 1e-6}, page);
  }
  add_nodal_map(run, {"von_mises", "Stress", "von Mises stress [MPa]", 0, 1e6, 1e-6}, page);
  if (std::ranges::max(run.volume.cell_values("damage")) > 0) {
    add_damage_map(run, run.plane, "damage_map", "Damage and cracks", page);
    if (run.is_solid() && run.problem.contact) {
      const Plane across{.normal = 0, .level = run.centre[0] + (1e-6 * run.window.longest()), .cuts = true};
      add_damage_map(run, across, "damage_map_across", "Damage and cracks, across the track", page);
    }
  }
}

}  // namespace tribodamage::postproc
