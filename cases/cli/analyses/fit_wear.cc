#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include <fmt/core.h>

#include "cases/cli/analyses/fit.h"
#include "materials/calibration/wear_fit.h"
#include "postproc/text/readable.h"

namespace tribodamage::cases {
namespace {

using materials::WearFit;
using materials::WearTest;
using postproc::Plot;

constexpr auto wear_columns = std::to_array<ColumnName>({
    {"load", "normal_load force"},
    {"friction", "mu μ"},
    {"distance", "sliding_distance s"},
    {"time", "t"},
    {"volume", "wear_volume v"},
    {"mass", "mass_loss"},
    {"depth", "wear_depth h"},
    {"gauge", "displacement lvdt"},
});

/// The one of `names` that the file has.
std::string one_of(const DataFile& data, const std::vector<std::string>& names, std::string_view list) {
  const auto has = [&](const std::string& name) { return data.has(name); };
  if (std::ranges::count_if(names, has) != 1) {
    data.refuse(fmt::format(
        "it needs just one column of {}; list them with --columns, and call the others skip", list));
  }
  return *std::ranges::find_if(names, has);
}

std::vector<double> times(std::vector<double> values, double factor) {
  return postproc::divided(std::move(values), 1 / factor);
}

double needed(const FitRequest& request, const DataFile& data, const std::string& option,
              std::string_view unit, std::string_view column) {
  if (!request.has(option)) {
    data.refuse(fmt::format("a column of {} needs --{}; give it", column, option));
  }
  return request.number(option, unit, positive).value();
}

std::vector<double> read_volumes(const FitRequest& request, const DataFile& data) {
  const std::string wear = one_of(data, {"volume", "mass", "depth", "gauge"}, "volume, mass, depth or gauge");
  if (wear != "mass") {
    request.refuse("density", "it cannot act, as the file has no column of mass; leave it out");
  }
  if (wear != "depth" && wear != "gauge") {
    request.refuse("area", "it cannot act, as the file has no column of depth or gauge; leave it out");
  }
  // Within the error of a measurement, a small loss may come out negative.
  if (wear == "mass") {
    return postproc::divided(data.values(wear, "kg", {}), needed(request, data, "density", "kg/m^3", wear));
  }
  return wear == "volume" ? data.values(wear, "m^3", {})
                          : times(data.values(wear, "m", {}), needed(request, data, "area", "m^2", wear));
}

/// A rig may log pressing as negative. Unloaded, its sensor may read a little of the other sign.
std::vector<double> logged_loads(std::vector<double> loads, const DataFile& data) {
  constexpr double noise = 0.02;
  const double sign = std::accumulate(loads.begin(), loads.end(), 0.0) < 0 ? -1 : 1;
  loads = times(std::move(loads), sign);
  const double greatest = std::ranges::max(loads);
  for (std::size_t i = 0; i < loads.size(); ++i) {
    if (loads[i] < -noise * greatest) {
      data.refuse(i, fmt::format("load = {:g} N: its sign is not that of the other loads; correct it, or "
                                 "remove the row",
                                 sign * loads[i]));
    }
    loads[i] = std::max(0.0, loads[i]);
  }
  return loads;
}

/// A rig may log no load or friction while it stands still, so a column may hold zeros.
std::vector<double> read_forces(const FitRequest& request, const DataFile& data, bool is_energy_law) {
  auto forces = data.has("load") && data.has("gauge")
                    ? logged_loads(request.column_or_option(data, "load", "N", {}), data)
                    : request.column_or_option(data, "load", "N", data.has("load") ? not_negative : positive);
  if (is_energy_law) {
    const auto frictions = request.column_or_option(
        data, "friction", "", {.least = 0, .most = 2, .above_least = !data.has("friction")});
    std::ranges::transform(forces, frictions, forces.begin(), std::multiplies{});
  } else {
    request.refuse("friction", "it cannot act in Archard's law; leave it out, or give --law energy");
  }
  return forces;
}

std::vector<WearTest> read_rows(const FitRequest& request, const DataFile& data, bool is_energy_law) {
  const auto distances =
      one_of(data, {"distance", "time"}, "distance or time") == "distance"
          ? data.values("distance", "m", not_negative)
          : times(data.values("time", "s", not_negative), needed(request, data, "speed", "m/s", "time"));
  const auto volumes = read_volumes(request, data);
  const auto forces = read_forces(request, data, is_energy_law);
  std::vector<WearTest> rows(data.size());
  for (std::size_t i = 0; i < data.size(); ++i) {
    rows[i] = {.force = forces[i], .distance = distances[i], .volume = volumes[i]};
  }
  return rows;
}

/// Without the rows at a distance of 0, which every law meets. `lines` gets those of the others.
std::vector<WearTest> separate_tests(const std::vector<WearTest>& rows, const DataFile& data,
                                     std::vector<std::size_t>& lines) {
  std::vector<WearTest> tests;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].distance > 0 && rows[i].force == 0) {
      data.refuse(i, "the load and the friction must be above 0; correct it, or remove the row");
    }
    if (rows[i].distance > 0) {
      tests.push_back(rows[i]);
      lines.push_back(data.line(i));
    } else if (rows[i].volume != 0) {
      data.refuse(i,
                  "there is wear before any sliding; give what has been lost since the start, or call the "
                  "column gauge");
    }
  }
  return tests;
}

/// 1 if the readings rise with the distance, and -1 if they fall.
double sign_of_gauge(const std::vector<WearTest>& rows) {
  double mean_distance = 0;
  for (const WearTest& row : rows) {
    mean_distance += row.distance / static_cast<double>(rows.size());
  }
  double covariance = 0;
  for (const WearTest& row : rows) {
    covariance += (row.distance - mean_distance) * (row.volume - rows.front().volume);
  }
  return covariance < 0 ? -1 : 1;
}

/// The rows follow one specimen, so wear and distance count from the first. Each takes the mean force so far,
/// ∫F ds / s, as its wear has come from all the loads before it.
std::vector<WearTest> logged_tests(const std::vector<WearTest>& rows, const DataFile& data,
                                   std::vector<std::size_t>& lines) {
  const double sign = sign_of_gauge(rows);
  const double greatest_force = std::ranges::max(rows, {}, &WearTest::force).force;
  std::vector<WearTest> tests;
  double work = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const WearTest& before = rows[i > 0 ? i - 1 : 0];
    if (rows[i].distance < before.distance) {
      data.refuse(i,
                  "the distance or time goes back, and a gauge's log must be of one test; remove the others");
    }
    work += (before.force + rows[i].force) / 2 * (rows[i].distance - before.distance);
    const double distance = work > 0 ? rows[i].distance - rows.front().distance : 0;
    tests.push_back({.force = work > 0 ? work / distance : greatest_force,
                     .distance = distance,
                     .volume = sign * (rows[i].volume - rows.front().volume)});
    lines.push_back(data.line(i));
  }
  if (work == 0) {
    data.refuse("nothing slides under load in this log; check the columns");
  }
  return tests;
}

void report_gauge(const std::vector<WearTest>& rows, const WearFit& fit, double area,
                  postproc::Report& report) {
  const double sign = sign_of_gauge(rows);
  const double zero = (rows.front().volume + (sign * fit.zero)) / area;
  report.set("/gauge/zero", zero);
  report.set("/gauge/sign", sign);
  report.row({"gauge's zero", postproc::readable::length(zero),
              sign > 0 ? "it rises with wear" : "it falls with wear"});
}

/// Returns the coefficient as a case file gives it.
std::string report_running_in(const WearFit& fit, std::optional<double> speed, double longest,
                              postproc::Report& report) {
  std::string steady = toml_quantity(fit.coefficient.value * 1e9, "mm^3/(N m)");
  if (!fit.running_in) {
    report.row({"running-in", "none fitted"});
    return steady;
  }
  const auto& [extra_wear, distance] = *fit.running_in;
  report_estimate(report, "/running_in/extra_wear", "running-in, extra wear", extra_wear, {1e-9, "mm³/N"});
  report_estimate(report, "/running_in/distance", "running-in, distance", distance, {1, "m"});
  report.answer(fmt::format("Running-in adds a wear of {}, and dies away over a distance of {}.",
                            in_words(extra_wear, {1e-9, "mm³/N"}), in_words(distance, {1, "m"})));
  if (distance.lower == 0) {
    report.warn("running_in_unresolved",
                "running-in may have been over before the first measurement, so its "
                "distance has only an upper bound; measure earlier");
  }
  if (distance.upper > longest / 2) {
    report.warn("running_in_unfinished",
                "running-in may not have been over by the last measurement, so the steady "
                "coefficient is less sure than its interval says; test for longer");
  }
  if (!speed) {
    report.warn("running_in_left_out",
                "a case counts time and not distance, so fitted.toml has only the steady "
                "coefficient; give --speed");
    return steady;
  }
  report_estimate(report, "/running_in/time", "running-in, time", distance.times(1 / *speed), {1, "s"});
  return fmt::format(
      R"x({{ formula = "{:.10g} + {:.10g} * exp(-t / {:.10g})" }}  # for sliding at {:g} m/s)x",
      fit.coefficient.value, extra_wear.value / distance.value, distance.value / *speed, *speed);
}

}  // namespace

void report_wear_fit(const FitRequest& request, postproc::Report& report) {
  const DataFile data = request.data(wear_columns);
  const bool is_energy_law = request.choice("law", "archard energy") == 1;
  const std::string law = is_energy_law ? "energy" : "archard";
  const materials::WearFitOptions options{
      .running_in =
          static_cast<materials::RunningInChoice>(request.choice("running-in", "auto always never")),
      .relative_scatter = request.choice("scatter", "constant relative") == 1,
      .free_zero = data.has("gauge")};
  if (options.free_zero && options.relative_scatter) {
    request.refuse("scatter", "a gauge's error does not grow with the wear; leave it out");
  }
  Residuals residuals{.unit = "m^3", .residual_unit = options.relative_scatter ? "" : "m^3"};
  const std::vector<WearTest> rows = read_rows(request, data, is_energy_law);
  const std::vector<WearTest> tests =
      (options.free_zero ? logged_tests : separate_tests)(rows, data, residuals.lines);
  const WearFit fit = fit_to(data, [&] { return fit_wear(tests, options); });

  Plot::Series measured{.label = "tests", .style = Plot::Style::dots};
  for (const auto& [force, distance, reading] : tests) {
    const double volume = reading - fit.zero;
    const double fitted = fit.volume(force, distance);
    residuals.measured.push_back(volume);
    residuals.fitted.push_back(fitted);
    residuals.residuals.push_back((volume - fitted) / (options.relative_scatter ? fitted : 1));
    measured.x.push_back(distance);
    measured.y.push_back(volume / force * 1e9);
  }
  const double longest = std::ranges::max(measured.x);

  report_points(report, is_energy_law ? "Wear by the energy law" : "Wear by Archard's law", tests.size());
  report.set("/wear/law", law);
  report_estimate(report, "/wear/coefficient", "steady coefficient", fit.coefficient, {1e-9, "mm³/(N m)"});
  report.answer(
      fmt::format("The steady wear coefficient is {}.", in_words(fit.coefficient, {1e-9, "mm³/(N m)"})));
  const std::string coefficient =
      report_running_in(fit, request.number("speed", "m/s", positive), longest, report);
  report.set(options.relative_scatter ? "/wear/relative_deviation" : "/wear/deviation", fit.deviation);
  report.row({"scatter", options.relative_scatter ? postproc::readable::percent(fit.deviation)
                                                  : postproc::readable::volume(fit.deviation)});
  if (options.free_zero) {
    report_gauge(rows, fit, request.number("area", "m^2", positive).value(), report);
  }
  if (fit.accelerates) {
    report.warn("wear_accelerates",
                "wear grows faster than the distance, which one coefficient cannot follow; fit "
                "the stages apart, or use fit trend");
  }
  report_residuals(
      report, residuals, {"sliding distance [m]"}, measured.x,
      options.relative_scatter ? "volume / fitted volume − 1" : "volume less the fitted one [mm³]",
      options.relative_scatter ? 1 : 1e-9);
  if (fit.deviation > 1e-6 * (options.relative_scatter ? 1 : std::ranges::max(residuals.fitted))) {
    warn_if_correlated(report, residuals.residuals, measured.x);
  }

  Plot::Series curve{.label = "fit", .x = postproc::evenly_spaced(0, longest, 400), .colour = 1};
  for (const double distance : curve.x) {
    curve.y.push_back(fit.volume(1, distance) * 1e9);
  }
  Plot plot{.title = "Wear",
            .x = {"sliding distance [m]"},
            .y = {is_energy_law ? "volume / friction force [mm³/N]" : "volume / load [mm³/N]"},
            .series = {curve, measured}};
  report.add_plot("fit.svg", [plot = std::move(plot)] { return plot; });
  report.add_file("fitted.toml",
                  [text = request.material_fragment(
                       "wear", fmt::format("law = \"{}\"\ncoefficient = {}\n", law, coefficient),
                       tests.size())] { return text; });
}

}  // namespace tribodamage::cases
