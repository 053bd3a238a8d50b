#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <set>

#include <fmt/core.h>

#include "postproc/sweep/results.h"

namespace tribodamage::postproc {
namespace {

using Condition = SweepResults::Condition;
using Variable = SweepDesign::Variable;

/// A key along the side of a plot. What is no number stands at 1, 2 and so on.
struct Side {
  Plot::Axis axis;
  std::vector<double> at;          ///< for each place on the key's axis
  std::vector<std::size_t> order;  ///< the places, by rising `at`
  std::string legend;

  Side(const SweepDesign& design, const Variable& variable) : order(variable.values.size()) {
    const bool is_number = std::ranges::none_of(
        variable.values, [](const SweepValue& value) { return std::isnan(value.number); });
    for (const auto& [number, text] : variable.values) {
      at.push_back(is_number ? number : static_cast<double>(at.size() + 1));
      legend += is_number ? "" : fmt::format("{}{}: {}", legend.empty() ? "" : ", ", at.size(), text);
    }
    const double largest = std::abs(std::ranges::max(at, {}, [](double value) { return std::abs(value); }));
    const ShownUnit unit = is_number ? unit_for(variable.unit, largest) : ShownUnit{.name = legend};
    at = divided(at, unit.size);
    axis = {unit.label(variable.key), design.axes[variable.axis].logarithmic};
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t place) { return at[place]; });
  }

  [[nodiscard]] std::vector<double> sorted() const {
    std::vector<double> values = at;
    std::ranges::sort(values);
    return values;
  }

 private:
  static ShownUnit unit_for(const std::string& si_unit, double largest) {
    ShownUnit unit{.name = si_unit};
    if (std::set<std::string>{"N", "Pa", "m", "J/mol"}.contains(si_unit)) {
      for (const auto& [size, prefix] :
           {std::pair{1e-6, "µ"}, {1e-3, "m"}, {1, ""}, {1e3, "k"}, {1e6, "M"}}) {
        unit = largest >= size ? ShownUnit{size, prefix + si_unit} : unit;
      }
    }
    return unit;
  }
};

/// What a plot shows of each condition.
struct Shown {
  std::string title;
  Plot::Axis axis;
  std::function<double(const Condition&)> value;
  bool is_life = false;
};

/// The mean over the samples of the greatest over the bodies. Undefined if a point failed.
Shown greatest_result(const std::string& title, const std::string& ending, const ShownUnit& unit) {
  return {title, {unit.label(title)}, [=](const Condition& condition) {
            double sum = 0;
            for (const SweepPoint& point : condition.points) {
              sum += point.greatest(ending);
            }
            return sum / static_cast<double>(condition.points.size()) / unit.size;
          }};
}

Shown median_life() {
  return {"median life and failure mode",
          {"median life [cycles]", true},
          [](const Condition& condition) { return condition.b50.value; },
          true};
}

std::string capitalised(std::string text) {
  text.front() = static_cast<char>(std::toupper(text.front()));
  return text;
}

/// The conditions that differ from `corner` in the two keys of the map.
Plot map_of(const SweepResults& results, const Shown& shown, std::size_t corner) {
  const SweepDesign& design = results.design;
  const Variable& across = design.variables[design.map->front()];
  const Variable& up = design.variables[design.map->back()];
  const Side x(design, across);
  const Side y(design, up);
  const std::string others = design.describe(corner, [&](const Variable& variable) {
    return &variable != &across && &variable != &up && !design.is_uncertain(variable);
  });
  Plot plot{.title = capitalised(shown.title) + (others.empty() ? "" : " at " + others),
            .x = x.axis,
            .y = y.axis,
            .colour = shown.axis};
  std::vector<double> values;
  std::vector<std::string> labels;
  std::set<std::string> bodies;
  for (const Condition& condition : results.conditions) {
    bodies.insert(condition.body);
  }
  bodies.erase("");
  for (const std::size_t row : y.order) {
    for (const std::size_t column : x.order) {
      const std::size_t point = corner + row * design.stride(up.axis) + column * design.stride(across.axis);
      const Condition& condition = results.conditions[point / design.samples()];
      const bool names_body = bodies.size() > 1 && !condition.body.empty();
      values.push_back(shown.value(condition));
      labels.push_back(condition.failed > 0 ? "failed"
                       : shown.is_life      ? (names_body ? condition.body + ": " : "") + condition.mode
                                            : "");
    }
  }
  plot.add_grid(x.sorted(), y.sorted(), values, labels);
  plot.caption = fmt::format("Each cell is {}. Grey cells have no value.",
                             !design.is_sampled() ? "one run"
                             : shown.is_life      ? "the mixture of its samples, with their commonest mode"
                                                  : "the mean of its samples");
  return plot;
}

void add_maps(const SweepResults& results, const Shown& shown, std::string_view stem, Report& report) {
  const SweepDesign& design = results.design;
  std::size_t count = 0;
  for (const Condition& condition : results.conditions) {
    const std::size_t corner = condition.first_point;
    const bool is_corner = std::ranges::all_of(*design.map, [&](std::size_t variable) {
      return design.place(corner, design.variables[variable].axis) == 0;
    });
    if (is_corner && count < max_sweep_figures) {
      report.add_plot(sweep_figure_name(stem, count++),
                      [&results, shown, corner] { return map_of(results, shown, corner); });
    }
  }
}

/// Against the only grid, as a line, or against an uncertain key, as a dot for each sample.
Plot trend_of(const SweepResults& results, const Shown& shown, const Variable& variable) {
  const bool is_uncertain = results.design.is_uncertain(variable);
  const Side x(results.design, variable);
  Plot plot{
      .title = fmt::format("{} against {}", shown.is_life ? "Life" : capitalised(shown.title), variable.key),
      .x = x.axis,
      .y = shown.is_life ? Plot::Axis{"life [cycles]", true} : shown.axis};
  const auto add = [&](const std::string& label, Plot::Style style,
                       const std::function<double(const Condition&)>& value) {
    Plot::Series& series =
        plot.series.emplace_back(Plot::Series{.label = label, .x = x.sorted(), .style = style});
    for (const std::size_t place : x.order) {
      if (is_uncertain) {
        const SweepPoint& point = results.points[place];
        const LifeMixture life({&point.life});
        series.y.push_back(value({.points = {&point, 1}, .life = life, .b50 = life.quantile(0.5)}));
      } else {
        series.y.push_back(value(results.conditions[place]));
      }
    }
  };
  add(shown.is_life ? "median" : "", Plot::Style::dots, shown.value);
  if (!is_uncertain && x.legend.empty()) {
    add("", Plot::Style::line, shown.value);
  }
  if (!is_uncertain && shown.is_life) {
    add("B10", x.legend.empty() ? Plot::Style::dashed : Plot::Style::rings,
        [](const Condition& condition) { return condition.b10.value; });
  }
  plot.caption = "Points that failed, or have no finite value, are left out.";
  return plot;
}

void add_curve(Plot& plot, const LifeMixture& life, const std::string& label, int colour) {
  Plot::Series least{.label = label, .x = life.cycles_to_show(150), .colour = colour};
  Plot::Series most{.x = least.x, .style = Plot::Style::dashed, .colour = colour};
  for (const double cycle : least.x) {
    least.y.push_back(life.at_least(cycle));
    most.y.push_back(life.at_most(cycle));
  }
  plot.series.push_back(least);
  if (most.y != least.y) {
    plot.series.push_back(most);
  }
}

Plot distribution_of(const SweepResults& results) {
  constexpr std::size_t most_curves = 7;
  const bool is_sampled = results.design.is_sampled();
  Plot plot{.title = is_sampled ? "Life, with the uncertainty of the constants" : "Life",
            .x = {"cycles", true},
            .y = {"failure probability", false, std::array{0.0, 1.0}}};
  std::vector<const Condition*> shown;
  for (const Condition& condition : results.conditions) {
    if (!condition.life.cycles_to_show(2).empty()) {
      shown.push_back(&condition);
    }
  }
  plot.caption = is_sampled ? "A curve is the mean of its samples' own curves. " : "";
  if (shown.size() > most_curves) {
    std::ranges::stable_sort(shown, {}, &Condition::rank);
    shown = {shown.front(), shown[shown.size() / 2], shown.back()};
    plot.caption += "These are the shortest, the middle and the longest life. ";
  }
  for (int colour = 0; const Condition* condition : shown) {
    add_curve(plot, condition->life, results.describe(*condition), colour++);
  }
  if (plot.series.size() > shown.size()) {
    plot.caption += "A dashed curve counts every unknown life as a failure, and a full one as none.";
  }
  return plot;
}

}  // namespace

void add_sweep_plots(const SweepResults& results, Report& report) {
  const SweepDesign& design = results.design;
  const bool wears = std::ranges::any_of(
      results.points, [](const SweepPoint& point) { return point.greatest(".wear.max_depth") > 0; });
  const Shown wear = greatest_result("greatest wear depth", ".wear.max_depth", {1e-6, "µm"});
  const Shown shown = results.has_life ? median_life()
                      : wears          ? wear
                              : greatest_result("peak von Mises stress", ".peak_von_mises", {1e6, "MPa"});
  if (design.map) {
    add_maps(results, shown, "map", report);
  }
  if (design.map && wears && results.has_life) {
    add_maps(results, wear, "wear_map", report);
  }
  if (results.has_life) {
    report.add_plot("life_distribution.svg", [&results] { return distribution_of(results); });
  }
  std::size_t count = 0;
  for (const Variable& variable : design.variables) {
    const bool is_only_axis = design.is_uncertain(variable)
                                  ? results.conditions.size() == 1
                                  : design.axes[variable.axis].kind == SweepDesign::AxisKind::grid &&
                                        variable.values.size() == results.conditions.size();
    if (is_only_axis && variable.values.size() > 1 && count < max_sweep_figures) {
      report.add_plot(sweep_figure_name("trend", count++),
                      [&results, shown, &variable] { return trend_of(results, shown, variable); });
    }
  }
}

}  // namespace tribodamage::postproc
