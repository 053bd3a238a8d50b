#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "cases/cli/analyses/fit.h"
#include "cases/input/tables/table_layout.h"
#include "cases/input/units/units.h"
#include "materials/calibration/trend_fit.h"
#include "postproc/text/readable.h"

namespace tribodamage::cases {
namespace {

using materials::Estimate;
using materials::Trend;
using postproc::Plot;
using postproc::ShownUnit;

constexpr auto trend_columns =
    std::to_array<ColumnName>({{"time", "t distance mileage cycle cycles"}, {"value", "*"}});

/// A column, with the file's own unit to show it in. A temperature is shown in kelvin.
struct Measured {
  Measured(const DataFile& data, std::string_view name, const std::vector<std::string_view>& units,
           const Range& range)
      : si_unit(data.si_unit(name, units)), values(data.values(name, si_unit, range)) {
    shown = si_unit == "K" ? ShownUnit{1, "K"}
                           : ShownUnit{conversion(data.unit(name), si_unit)->scale, data.unit(name)};
  }

  std::string si_unit;
  std::vector<double> values;
  ShownUnit shown;
};

/// Returns the law in SI, as a formula.
std::string report_law(const Trend& trend, const Measured& time, const Measured& value,
                       postproc::Report& report) {
  const std::vector<Estimate> coefficients = trend.coefficients();
  const std::optional<Estimate> exponent = trend.exponent();
  report.set("/trend/law", std::string(exponent ? "power" : "polynomial"));
  report.set("/trend/time_unit", time.si_unit);
  report.set("/trend/value_unit", value.si_unit);
  report.row({exponent ? "y = a0 + a1·t^b" : "y = a0 + a1·t + …",
              fmt::format("for {} and {}", time.shown.label("t"), value.shown.label("y"))});
  std::string formula;
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    const double power = exponent && i == 1 ? exponent->value : static_cast<double>(i);
    report.set(fmt::format("/trend/coefficients/{}", i), coefficients[i].value);
    report.set(fmt::format("/trend/coefficient_intervals/{}", i),
               std::vector{coefficients[i].lower, coefficients[i].upper});
    const Estimate shown = trend.coefficients(time.shown.size)[i].times(1 / value.shown.size);
    report.row({fmt::format("a{}", i), postproc::readable::number(shown.value, 5),
                fmt::format("95 %: {} to {}", postproc::readable::number(shown.lower, 5),
                            postproc::readable::number(shown.upper, 5))});
    formula += i == 0 ? fmt::format("{:.12g}", coefficients[i].value)
                      : fmt::format(" + {:.12g} * t^{:.12g}", coefficients[i].value, power);
  }
  if (exponent) {
    report_estimate(report, "/trend/exponent", "b", *exponent);
  }
  report.set("/trend/deviation", trend.deviation());
  report.set("/trend/formula", formula);
  report.row({"scatter", value.shown(trend.deviation(), 3)});
  return formula;
}

std::optional<Estimate> report_limit(const Trend& trend, double limit, const Measured& time,
                                     const Measured& value, postproc::Report& report) {
  const std::optional<Estimate> reached = trend.time_to(limit);
  report.set("/trend/limit", limit);
  if (!reached) {
    report.set("/trend/time_to_limit", std::nan(""));
    report.row({"reaches " + value.shown(limit), "never"});
    report.answer(fmt::format("The trend does not reach the limit of {}.", value.shown(limit)));
    report.warn("limit_not_reached",
                "the trend does not meet the limit between the first measurement and 1,000 times "
                "the last; it may have passed it before, or lead away from it");
    return reached;
  }
  report_estimate(report, "/trend/time_to_limit", "reaches " + value.shown(limit) + " at", *reached,
                  time.shown);
  report.answer(fmt::format("The trend reaches the limit of {} at {}.", value.shown(limit),
                            in_words(*reached, time.shown)));
  if (const double last = std::ranges::max(time.values); reached->value > last) {
    report.warn("extrapolated",
                fmt::format("the limit comes at {:.3g} times the last measurement, so the interval "
                            "holds only if the law does",
                            reached->value / last));
  }
  return reached;
}

Plot trend_plot(const Trend& trend, const Measured& time, const Measured& value, std::optional<double> limit,
                double end) {
  const auto grid = postproc::evenly_spaced(std::ranges::min(time.values), end, 300);
  const auto x = postproc::divided(grid, time.shown.size);
  Plot plot{.title = "Trend",
            .x = {time.shown.label("service")},
            .y = {value.shown.label("wear parameter")},
            .series = {{.label = "fit", .x = x, .colour = 1},
                       {.label = "95 % interval", .x = x, .style = Plot::Style::dashed, .colour = 1},
                       {.x = x, .style = Plot::Style::dashed, .colour = 1},
                       {.label = "measured",
                        .x = postproc::divided(time.values, time.shown.size),
                        .y = postproc::divided(value.values, value.shown.size),
                        .style = Plot::Style::dots}}};
  for (const double at : grid) {
    const Estimate band = trend.at(at).times(1 / value.shown.size);
    plot.series[0].y.push_back(band.value);
    plot.series[1].y.push_back(band.lower);
    plot.series[2].y.push_back(band.upper);
  }
  if (limit) {
    const double y = *limit / value.shown.size;
    plot.series.push_back({.label = "limit", .x = {x.front(), x.back()}, .y = {y, y}, .colour = 6});
  }
  return plot;
}

}  // namespace

void report_trend_fit(const FitRequest& request, postproc::Report& report) {
  const DataFile data = request.data(trend_columns);
  const Measured time(data, "time", {"", "s", "m"}, {.least = 0, .most = 1e30});
  const Measured value(data, "value",
                       {"",    "m",     "m^2",   "m^3",  "kg",   "s",      "Pa",  "K", "N", "N m", "W",
                        "m/s", "m/s^2", "m^3/s", "kg/s", "kg/m", "kg/m^3", "1/s", "A", "V", "ohm"},
                       {});
  const auto law = static_cast<materials::TrendLaw>(request.choice("law", "polynomial power"));
  if (law == materials::TrendLaw::power) {
    request.refuse("degree", "a power law has none; leave it out");
  }
  const int degree = 1 + static_cast<int>(request.choice("degree", "1 2 3 4 5 6"));
  if (request.has("limit") && value.si_unit.empty() && !value.shown.name.empty() &&
      is_number(request.text("limit"))) {
    request.refuse("limit", fmt::format("it has no unit; add {}", value.shown.name));
  }
  const auto limit = request.number("limit", value.si_unit, {});
  if (!limit || time.si_unit.empty()) {
    request.refuse("period", "it acts only with --limit, on a column of time or distance; leave it out");
  }
  const auto period = time.si_unit.empty() ? 1 : request.number("period", time.si_unit, positive);
  const Trend trend = fit_to(data, [&] { return Trend(time.values, value.values, law, degree); });

  report_points(report, "Trend", data.size());
  const std::string formula = report_law(trend, time, value, report);
  const auto reached = limit ? report_limit(trend, *limit, time, value, report) : std::nullopt;
  const double last = std::ranges::max(time.values);
  report.answer(fmt::format(
      "At the last measurement, {}, the trend stands at {}. Measurements scatter about it by {}.",
      time.shown(last), in_words(trend.at(last), value.shown), value.shown(trend.deviation(), 3)));

  Residuals residuals{.unit = value.si_unit, .residual_unit = value.si_unit, .measured = value.values};
  for (std::size_t i = 0; i < data.size(); ++i) {
    residuals.lines.push_back(data.line(i));
    residuals.fitted.push_back(trend.at(time.values[i]).value);
    residuals.residuals.push_back(value.values[i] - residuals.fitted.back());
  }
  report_residuals(report, residuals, {time.shown.label("service")},
                   postproc::divided(time.values, time.shown.size), value.shown.label("measured less fitted"),
                   value.shown.size);
  if (trend.deviation() > 1e-6 * (std::ranges::max(value.values) - std::ranges::min(value.values))) {
    warn_if_correlated(report, residuals.residuals, time.values);
  }
  const double end = std::max(last, reached ? 1.05 * reached->value : 0);
  report.add_plot("fit.svg", [=] { return trend_plot(trend, time, value, limit, end); });

  const std::string head = fmt::format("{}# The trend, in SI: {}\n", request.fragment_head(), formula);
  const std::string run =
      reached && period ? fmt::format("\n[run]\ncycles = {:.0f}\n", std::max(reached->value / *period, 1.0))
                        : "";
  report.add_file("fitted.toml", [=] { return head + run; });
  if (reached) {
    report.add_file("life.toml", [=] {
      return fmt::format("{}\n[renewal]\nmean = {}\n", head, toml_quantity(reached->value, time.si_unit));
    });
  }
}

}  // namespace tribodamage::cases
