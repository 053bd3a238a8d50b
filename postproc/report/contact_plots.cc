// Tractions and temperatures along the contact, temperature over time, and the fretting loop.

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "postproc/report/curves.h"
#include "postproc/report/finished_run.h"
#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

using Table = ResultsReader::Table;

std::vector<double> in_celsius(std::vector<double> kelvin) {
  std::ranges::transform(kelvin, kelvin.begin(), [](double value) { return value - 273.15; });
  return kelvin;
}

/// The first cycle and the last, or only the last if they agree to 0.1 %.
std::vector<Table> first_and_last(const std::vector<Table>& cycles, const std::vector<std::string>& columns) {
  for (const std::string& name : columns) {
    const std::vector<double>& first = cycles.front().at(name);
    const auto [least, most] = std::ranges::minmax(first);
    const auto agree = [tolerance = 1e-3 * (most - least)](double a, double b) {
      return std::abs(a - b) <= tolerance;
    };
    if (!std::ranges::equal(first, cycles.back().at(name), agree)) {
      return cycles;
    }
  }
  return {cycles.back()};
}

/// Plots along the contact, over `times` the length that carries pressure.
class AlongContact {
 public:
  AlongContact(const FinishedRun& run, const std::vector<Table>& cycles, double times) {
    double least = Box::far;
    double most = -Box::far;
    for (const Table& cycle : cycles) {
      const std::vector<double>& x = cycle.at("x");
      for (std::size_t i = 0; i < x.size(); ++i) {
        if (cycle.at("pressure")[i] > 0) {
          least = std::min(least, x[i == 0 ? 0 : i - 1]);
          most = std::max(most, x[std::min(i + 1, x.size() - 1)]);
        }
      }
    }
    const std::vector<double>& x = cycles.front().at("x");
    const double margin = (times - 1) * (most - least) / 2;
    ends_ = least < most ? std::array{std::max(least - margin, x.front()), std::min(most + margin, x.back())}
                         : std::array{x.front(), x.back()};
    unit_ = LengthUnit(std::max(-ends_[0], ends_[1]));
    axis_ = {.label = unit_.label(run.is_axisymmetric() ? "radius" : "x"),
             .range = std::array{ends_[0] / unit_.size, ends_[1] / unit_.size}};
  }

  [[nodiscard]] const Plot::Axis& axis() const { return axis_; }

  /// The first of two `cycles` is dashed.
  void add(Plot& plot, const std::vector<Table>& cycles, const std::string& column, const std::string& label,
           int colour) const {
    for (const Table& cycle : cycles) {
      const bool is_last = &cycle == &cycles.back();
      const std::string when =
          is_last ? ", after " + cycles_text(cycle.at("cycle").front()) : ", first cycle";
      Plot::Series series{.label = cycles.size() > 1 ? label + when : label,
                          .x = cycle.at("x"),
                          .y = column.ends_with("temperature") ? in_celsius(cycle.at(column))
                                                               : divided(cycle.at(column), 1e6),
                          .style = is_last ? Plot::Style::line : Plot::Style::dashed,
                          .colour = colour};
      trim(series, ends_[0], ends_[1]);
      series.x = divided(series.x, unit_.size);
      plot.series.push_back(std::move(series));
    }
  }

 private:
  std::array<double, 2> ends_{};
  LengthUnit unit_{0};
  Plot::Axis axis_;
};

void add_tractions(const FinishedRun& run, const std::vector<Table>& stored, Page& page) {
  const std::vector<Table> cycles = first_and_last(stored, {"pressure", "shear"});
  const AlongContact along(run, cycles, 1.25);
  Plot plot{.title = "Pressure and shear", .x = along.axis(), .y = {"traction [MPa]"}};
  along.add(plot, cycles, "pressure", "pressure", 0);
  along.add(plot, cycles, "shear", "shear", 1);
  plot.caption =
      fmt::format("Shear is that on {}, along +x.", run.problem.bodies[run.problem.contact->upper].name);
  plot.caption += run.is_solid() ? " Through the middle of the contact." : "";
  if (run.stored.members("cycle").size() > 1) {
    plot.caption += fmt::format(" At the instant of the greatest contact force, {} into the last cycle.",
                                readable::duration(cycles.back().at("cycle_time").front()));
  }
  add_figure(page, "tractions", plot);
}

void add_surface_temperatures(const FinishedRun& run, const std::vector<Table>& stored, Page& page) {
  const std::vector<Table> cycles = first_and_last(stored, {"upper_temperature", "lower_temperature"});
  const auto is_even = [&](const char* column) {
    const auto [least, most] = std::ranges::minmax(cycles.back().at(column));
    return most - least < 1e-6;
  };
  if (!run.problem.heat.enabled || (is_even("upper_temperature") && is_even("lower_temperature"))) {
    return;
  }
  const AlongContact along(run, cycles, 2.5);
  Plot plot{.title = "Surface temperature", .x = along.axis(), .y = {"temperature [°C]"}};
  along.add(plot, cycles, "upper_temperature", run.problem.bodies[run.problem.contact->upper].name, 0);
  along.add(plot, cycles, "lower_temperature", run.problem.bodies[run.problem.contact->lower].name, 1);
  plot.caption = "The greatest in the cycle, at each place of the contact.";
  add_figure(page, "surface_temperature", plot);
}

void add_warming(const FinishedRun& run, Page& page) {
  const Table history = run.stored.table("history");
  Plot plot{.title = "Temperature against cycles", .x = {"cycles"}, .y = {"temperature [°C]"}};
  for (int colour = 0; const solver::Body& body : run.problem.bodies) {
    for (const std::string_view kind : {"peak", "bulk"}) {
      if (const auto column = history.find(fmt::format("bodies.{}.{}_temperature", body.name, kind));
          column != history.end()) {
        plot.series.push_back({.label = fmt::format("{}, {}", body.name, kind),
                               .x = history.at("cycle"),
                               .y = in_celsius(column->second),
                               .style = kind == "peak" ? Plot::Style::line : Plot::Style::dashed,
                               .colour = colour});
      }
    }
    ++colour;
  }
  add_figure(page, "warming", plot);
}

void add_loop(const FinishedRun& run, Page& page) {
  const std::vector<Table> cycles = by_cycle(run.stored.table("loop"), 2);
  if (cycles.empty()) {
    return;
  }
  const LengthUnit unit(std::ranges::max(cycles.front().at("displacement")));
  Plot plot{.title = "Fretting loop",
            .x = {unit.label("displacement")},
            .y = {"tangential load [N]"},
            .caption =
                "The displacement is that of the lower body's held face. The area inside a loop is the "
                "friction energy of a cycle."};
  for (const Table& cycle : cycles) {
    plot.series.push_back(
        {.label = plot.series.empty() ? "first cycle" : "after " + cycles_text(cycle.at("cycle").front()),
         .x = divided(cycle.at("displacement"), unit.size),
         .y = cycle.at("tangential_load"),
         .colour = colour_in_time(plot.series.size(), cycles.size())});
  }
  add_figure(page, "loop", plot);
}

}  // namespace

void add_contact_plots(const FinishedRun& run, Page& page) {
  if (const std::vector<Table> cycles = by_cycle(run.stored.table(std::string(solver::contact_table)), 1);
      !cycles.empty()) {
    add_tractions(run, cycles, page);
    add_surface_temperatures(run, cycles, page);
  }
  add_warming(run, page);
  add_loop(run, page);
}

}  // namespace tribodamage::postproc
