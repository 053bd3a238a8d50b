#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "cases/cli/analyses/fit.h"
#include "materials/calibration/goodness_of_fit.h"
#include "materials/calibration/life_fit.h"
#include "postproc/text/readable.h"

namespace tribodamage::cases {
namespace {

using materials::LifeFamily;
using materials::LifeFit;
using materials::LifeTest;
using postproc::Plot;
using postproc::ShownUnit;
using postproc::readable::number;

/// As damage.states takes them.
constexpr double least_states = 2;
constexpr double most_states = 1000;

constexpr auto life_columns = std::to_array<ColumnName>({
    {.name = "life", .aliases = "time t cycles n nf distance mileage", .marks_run_outs = true},
    {.name = "runout", .aliases = "run_out censored", .is_flag = true},
    {.name = "failed", .is_flag = true},
});

struct Family {
  LifeFamily family;
  std::array<std::string, 2> parameters;
};

void report_family(const Family& each, const LifeFit& fit, const std::vector<LifeTest>& tests,
                   const ShownUnit& unit, postproc::Report& report) {
  const std::string name(name_of(each.family));
  const std::string place = "/" + name + "/";
  report.heading("The " + name + " fit");
  report_estimate(report, place + each.parameters[0], each.parameters[0], fit.parameters[0], unit);
  report_estimate(report, place + each.parameters[1], each.parameters[1], fit.parameters[1],
                  each.family == LifeFamily::normal ? unit : ShownUnit{});
  const materials::GoodnessOfFit goodness = goodness_of_fit(tests, fit.life);
  const double aic = 4 - (2 * fit.log_likelihood);
  report.set(place + "mean", fit.life.mean);
  report.set(place + "b10", fit.life.quantile(0.1));
  report.set(place + "log_likelihood", fit.log_likelihood);
  report.set(place + "aic", aic);
  report.set(place + "ks_distance", goodness.distance);
  report.set(place + "p_value", goodness.p_value.value_or(std::nan("")));
  report.row({"B10", unit(fit.life.quantile(0.1), 4)});
  report.row({"AIC", fmt::format("{:.2f}", aic)});
  report.row({"Kolmogorov's distance", number(goodness.distance, 3),
              goodness.p_value ? "p = " + number(*goodness.p_value, 2) : "no p-value for so many tests"});
  if (each.family == LifeFamily::gamma && goodness.p_value.value_or(1) < 0.05) {
    report.warn("poor_fit",
                "a gamma law, which is the chain's, does not fit these lives (p < 0.05); K gives only "
                "their scatter, and not their tails");
  }
}

/// The Poisson chain's life is a gamma one of shape K − 1.
std::size_t report_states(const materials::Estimate& shape, postproc::Report& report) {
  const auto states_for = [](double value) { return std::max(std::round(value) + 1, least_states); };
  const double states = std::min(states_for(shape.value), most_states);
  report.set("/states", static_cast<std::size_t>(states));
  report.set("/states_interval", std::vector{states_for(shape.lower), states_for(shape.upper)});
  report.row(
      {"states K", number(states),
       fmt::format("95 %: {} to {}", number(states_for(shape.lower)), number(states_for(shape.upper)))});
  if (shape.upper < least_states - 1 || shape.value < 0.5 || states_for(shape.value) > most_states) {
    report.warn(
        "states_out_of_range",
        fmt::format("the scatter asks for K = {:.4g}, and the chain has from {} to {} states; check that all "
                    "the tests had one load",
                    shape.value + 1, least_states, most_states));
  }
  return static_cast<std::size_t>(states);
}

std::string renewal_fragment(const LifeFit& fit, std::string_view unit) {
  const materials::Life& life = fit.life;
  return fmt::format("\n[renewal]\ndistribution = \"{}\"\nmean = {}\ndeviation = {}\n", name_of(life.family),
                     toml_quantity(life.mean, unit), toml_quantity(life.deviation, unit));
}

}  // namespace

void report_life_fit(const FitRequest& request, postproc::Report& report) {
  const DataFile data = request.data(life_columns);
  const std::string si_unit(data.si_unit("life", {"", "s", "m"}));
  const auto lives = data.values("life", si_unit, {.least = 1e-30, .most = 1e30});
  const auto run_outs = data.run_outs();
  const ShownUnit unit = postproc::shown_unit(std::ranges::max(lives), si_unit);
  std::vector<LifeTest> tests;
  tests.reserve(data.size());
  for (std::size_t i = 0; i < data.size(); ++i) {
    tests.push_back({.life = lives[i], .run_out = run_outs[i]});
  }

  const std::array<Family, 4> families{{{LifeFamily::gamma, {"mean", "shape"}},
                                        {LifeFamily::weibull, {"scale", "shape"}},
                                        {LifeFamily::lognormal, {"median", "log_deviation"}},
                                        {LifeFamily::normal, {"mean", "deviation"}}}};
  std::vector<LifeFit> fits;
  fits.reserve(families.size());
  for (const Family& each : families) {
    fits.push_back(fit_to(data, [&] { return fit_life(tests, each.family); }));
  }
  const LifeFit& gamma = fits.front();
  const LifeFit& best = *std::ranges::max_element(fits, {}, &LifeFit::log_likelihood);
  report_points(report, "Scatter of life", tests.size(), std::ranges::count(tests, true, &LifeTest::run_out));
  report.set("/unit", si_unit);
  const std::size_t states = report_states(gamma.parameters[1], report);
  report.set("/best", std::string(name_of(best.life.family)));
  report.row({"least AIC", std::string(name_of(best.life.family))});
  report.answer(fmt::format("The mean life is {}. Its scatter is that of a damage chain with {} states.",
                            in_words(gamma.parameters[0], unit), states));
  report.answer(
      fmt::format("That is by the gamma law, which is the chain's. Of the four laws, the {} one fits best; "
                  "by it, one part in ten has failed at {}.",
                  name_of(best.life.family), unit(best.life.quantile(0.1), 3)));
  for (std::size_t i = 0; i < fits.size(); ++i) {
    report_family(families.at(i), fits[i], tests, unit, report);
  }
  report.set("/gamma/scale", gamma.life.mean / gamma.parameters[1].value);

  // Each failure's place in the sample, against the gamma law's.
  const auto steps = materials::kaplan_meier(tests);
  Residuals residuals;
  Plot::Series failures{.label = "failures", .style = Plot::Style::dots, .colour = 6};
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (!tests[i].run_out) {
      const auto step = std::ranges::lower_bound(steps, lives[i], {}, &materials::EmpiricalStep::life);
      residuals.lines.push_back(data.line(i));
      residuals.measured.push_back((step->before + step->after) / 2);
      residuals.fitted.push_back(gamma.life.failed(lives[i]));
      residuals.residuals.push_back(residuals.measured.back() - residuals.fitted.back());
      failures.x.push_back(lives[i] / unit.size);
    }
  }
  failures.y = residuals.measured;
  report_residuals(report, residuals, {unit.label("life")}, failures.x,
                   "failure probability, less the gamma law's");

  Plot plot{.title = "Distribution of life",
            .x = {unit.label("life")},
            .y = {"failure probability"},
            .series = {failures}};
  const auto grid =
      postproc::evenly_spaced(0.7 * std::ranges::min(lives), 1.1 * std::ranges::max(lives), 300);
  for (const LifeFit& fit : fits) {
    std::vector<double> failed(grid.size());
    std::ranges::transform(grid, failed.begin(), fit.life.failed);
    plot.series.push_back({.label = std::string(name_of(fit.life.family)),
                           .x = postproc::divided(grid, unit.size),
                           .y = failed,
                           .colour = static_cast<int>(plot.series.size()) - 1});
  }
  report.add_plot("fit.svg", [plot] { return plot; });
  const std::string head = request.fragment_head();
  report.add_file("fitted.toml", [=] { return fmt::format("{}\n[damage]\nstates = {}\n", head, states); });
  report.add_file("life.toml", [=] { return head + renewal_fragment(best, si_unit); });
}

}  // namespace tribodamage::cases
