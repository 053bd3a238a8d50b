#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "cases/cli/analyses/fit.h"
#include "materials/base/text.h"
#include "materials/calibration/kinetics_fit.h"
#include "postproc/text/readable.h"

namespace tribodamage::cases {
namespace {

namespace readable = postproc::readable;
using materials::KineticsFit;
using materials::RuptureTest;
using materials::TestWaveform;
using postproc::Plot;

constexpr std::string_view measures = "von_mises max_shear max_principal";

constexpr auto kinetics_columns = std::to_array<ColumnName>({
    {.name = "stress", .aliases = "sigma σ max_stress"},
    {.name = "temperature", .aliases = "t temp"},
    {.name = "life", .aliases = "time tr rupture_time cycles n nf", .marks_run_outs = true},
    {.name = "frequency"},
    {.name = "ratio", .aliases = "r"},
    {.name = "runout", .aliases = "run_out censored", .is_flag = true},
    {.name = "failed", .is_flag = true},
});

std::vector<RuptureTest> read_tests(const FitRequest& request, const DataFile& data, bool is_fatigue) {
  const auto refuse_unused = [&](const std::string& name, std::string_view reason) {
    request.refuse(name, fmt::format("it cannot act, as {}", reason));
    if (data.has(name)) {
      data.refuse(fmt::format("the column {} cannot act, as {}", name, reason));
    }
  };
  const bool in_cycles = data.si_unit("life", {"s", ""}).empty();
  if (in_cycles && !is_fatigue) {
    data.refuse(
        "the column life has no unit; give it one of time, or for fatigue lives in cycles give --waveform, "
        "--ratio and --frequency");
  }
  if (!is_fatigue) {
    for (const char* name : {"ratio", "frequency", "stress-measure"}) {
      refuse_unused(name, "the stress is constant; give --waveform for fatigue tests");
    }
  } else if (!in_cycles) {
    request.refuse("frequency", "it cannot act, as the lives are times; leave it out");
  }
  const std::vector<double> ones(data.size(), 1);
  const auto stresses = data.values("stress", "Pa", positive);
  const auto heats = request.column_or_option(data, "temperature", "K", temperatures);
  const auto lives = data.values("life", in_cycles ? "" : "s", positive);
  const auto frequencies = in_cycles ? request.column_or_option(data, "frequency", "1/s", positive) : ones;
  const auto ratios =
      is_fatigue ? request.column_or_option(data, "ratio", "", {.least = -100, .most = 1}) : ones;
  const auto run_outs = data.run_outs();
  std::vector<RuptureTest> tests;
  tests.reserve(data.size());
  for (std::size_t i = 0; i < data.size(); ++i) {
    tests.push_back({.stress = stresses[i],
                     .ratio = ratios[i],
                     .temperature = heats[i],
                     .life = lives[i] / frequencies[i],
                     .run_out = run_outs[i]});
  }
  return tests;
}

std::string fragment_keys(const materials::Kinetics& kinetics) {
  const auto range = [](const std::array<double, 2>& ends, double size, std::string_view unit) {
    return fmt::format("[{}, {}]", toml_quantity(ends[0] / size, unit), toml_quantity(ends[1] / size, unit));
  };
  return fmt::format(
      "activation_energy = {}\nactivation_volume = {}\nattempt_time = {}\n{}stress_range = {}\n"
      "temperature_range = {}\n",
      toml_quantity(kinetics.activation_energy / 1e3, "kJ/mol"),
      toml_quantity(kinetics.activation_volume * 1e6, "cm^3/mol"), toml_quantity(kinetics.attempt_time, "s"),
      kinetics.reference_volume
          ? fmt::format("reference_volume = {}\n", toml_quantity(*kinetics.reference_volume * 1e9, "mm^3"))
          : "",
      range(*kinetics.stress_range, 1e6, "MPa"), range(*kinetics.temperature_range, 1, "K"));
}

/// Life against stress, in a colour for each temperature and ratio, or in one if there are many.
Plot life_plot(const std::vector<RuptureTest>& tests, const KineticsFit& fit, bool is_fatigue) {
  std::map<std::array<double, 2>, std::multimap<double, std::size_t>> groups;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    groups[{tests[i].temperature, tests[i].ratio}].emplace(tests[i].stress, i);
  }
  const bool few = groups.size() <= 7;
  Plot plot{.title = few ? "Lives, with the fitted law; rings are run-outs" : "Lives; rings are run-outs",
            .x = {few ? "stress [MPa]" : "fitted life [h]", !few},
            .y = {"life [h]", true}};
  int colour = 0;
  for (const auto& [conditions, members] : groups) {
    std::string label = readable::number(conditions[0] - 273.15) + " °C";
    label += is_fatigue ? ", R = " + readable::number(conditions[1]) : "";
    Plot::Series law{.colour = colour};
    Plot::Series failures{.label = few ? label : "", .style = Plot::Style::dots, .colour = colour};
    Plot::Series run_outs{.style = Plot::Style::rings, .colour = colour};
    for (const auto& [stress, i] : members) {
      law.y.push_back(fit.fitted_lives[i] / 3600);
      law.x.push_back(few ? stress / 1e6 : law.y.back());
      (tests[i].run_out ? run_outs : failures).x.push_back(law.x.back());
      (tests[i].run_out ? run_outs : failures).y.push_back(tests[i].life / 3600);
    }
    plot.series.insert(plot.series.end(), {law, failures, run_outs});
    colour += few ? 1 : 0;
  }
  if (!few) {
    const auto [least, most] = std::ranges::minmax(postproc::divided(fit.fitted_lives, 3600));
    plot.series.push_back({.x = {least, most}, .y = {least, most}, .colour = 6});
  }
  return plot;
}

void report_constants(const KineticsFit& fit, postproc::Report& report) {
  const materials::Kinetics& kinetics = fit.kinetics;
  report_estimate(report, "/kinetics/activation_energy", "activation energy U", fit.activation_energy,
                  {1e3, "kJ/mol"});
  report_estimate(report, "/kinetics/activation_volume", "activation volume γ", fit.activation_volume,
                  {1e-6, "cm³/mol"});
  if (fit.attempt_time) {
    report_estimate(report, "/kinetics/attempt_time", "attempt time τ₀", *fit.attempt_time, {1, "s"});
  } else {
    report.set("/kinetics/attempt_time", kinetics.attempt_time);
    report.row({"attempt time τ₀", readable::number(kinetics.attempt_time) + " s", "fixed"});
  }
  const auto [least_stress, most_stress] = *kinetics.stress_range;
  const auto [coldest, hottest] = *kinetics.temperature_range;
  report.set("/kinetics/log_life_deviation", fit.log_deviation);
  report.set("/kinetics/reference_volume", kinetics.reference_volume.value_or(std::nan("")));
  report.set("/kinetics/stress_range", std::vector{least_stress, most_stress});
  report.set("/kinetics/temperature_range", std::vector{coldest, hottest});
  report.row({"scatter of life", "a factor of " + readable::number(std::exp(fit.log_deviation), 3),
              "one deviation"});
  // The law goes through the middle of ln(life), and a run takes that life for the mean.
  const double mean_factor = std::exp(fit.log_deviation * fit.log_deviation / 2);
  report.set("/kinetics/mean_over_fitted_life", mean_factor);
  report.row({"mean life over the law's", readable::number(mean_factor, 3)});
  report.row({"stresses", readable::stress(least_stress) + " to " + readable::stress(most_stress)});
  report.row({"temperatures", readable::temperature(coldest) + " to " + readable::temperature(hottest)});

  report.answer(fmt::format("The activation energy U is {}, and the activation volume γ is {}.",
                            in_words(fit.activation_energy, {1e3, "kJ/mol"}),
                            in_words(fit.activation_volume, {1e-6, "cm³/mol"})));
  report.answer(fmt::format(
      "Lives scatter about the law by a factor of {}, at one standard deviation. The tests span {} to {} and "
      "{} to {}; "
      "outside that, a life is an extrapolation.",
      readable::number(std::exp(fit.log_deviation), 3), readable::stress(least_stress),
      readable::stress(most_stress), readable::temperature(coldest), readable::temperature(hottest)));

  if (fit.one_temperature) {
    report.warn(
        "one_temperature",
        "failures at one temperature cannot separate U from τ₀: U and its interval rest on the fixed τ₀, and "
        "lives at other temperatures are a guess");
  }
  if (const auto preferred = fit.preferred_attempt_time) {
    report.warn(
        "attempt_time_rejected",
        fmt::format("the tests put τ₀ between {} s and {} s, and not at the fixed value, so lives are biased "
                    "with temperature and the intervals are too narrow; try --attempt-time free",
                    readable::number(preferred->lower, 2), readable::number(preferred->upper, 2)));
  }
  if (!kinetics.reference_volume) {
    report.warn("no_reference_volume",
                "without the specimens' stressed volume a run gives no part life; give --volume");
  }
}

}  // namespace

void report_kinetics_fit(const FitRequest& request, postproc::Report& report) {
  const DataFile data = request.data(kinetics_columns);
  const bool is_fatigue = request.has("waveform");
  const materials::TestLoading loading{
      .waveform =
          static_cast<TestWaveform>(is_fatigue ? 1 + request.choice("waveform", "sine triangle square") : 0),
      .measure = static_cast<materials::StressMeasure>(request.choice("stress-measure", measures))};
  const std::vector<RuptureTest> tests = read_tests(request, data, is_fatigue);
  std::optional<double> attempt_time;
  if (request.text("attempt-time") != "free") {
    attempt_time = request.number("attempt-time", "s", positive).value_or(materials::Kinetics{}.attempt_time);
  }
  KineticsFit fit = fit_to(data, [&] { return fit_kinetics(tests, loading, attempt_time); });
  fit.kinetics.reference_volume = request.number("volume", "m^3", positive);

  report_points(report, "Kinetics", tests.size(), std::ranges::count(tests, true, &RuptureTest::run_out));
  report_constants(fit, report);
  Residuals residuals{.unit = "s", .fitted = fit.fitted_lives, .run_outs = data.run_outs()};
  std::vector<double> stresses;
  std::vector<double> failure_stresses;
  std::vector<double> failure_residuals;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    residuals.lines.push_back(data.line(i));
    residuals.measured.push_back(tests[i].life);
    residuals.residuals.push_back(std::log(tests[i].life / fit.fitted_lives[i]));
    stresses.push_back(tests[i].stress / 1e6);
    if (!tests[i].run_out) {
      failure_stresses.push_back(stresses.back());
      failure_residuals.push_back(residuals.residuals.back());
    }
  }
  report_residuals(report, residuals, {"stress [MPa]"}, stresses, "ln(life / fitted life)");
  if (fit.log_deviation > 1e-6) {
    warn_if_correlated(report, failure_residuals, failure_stresses);
  }

  std::string fragment = request.material_fragment("kinetics", fragment_keys(fit.kinetics), tests.size());
  // Constants from tests with compression hold only for the measure that they were fitted with.
  if (request.has("stress-measure") ||
      std::ranges::any_of(tests, [](const auto& test) { return test.ratio < 0; })) {
    fragment += fmt::format("\n[damage]\nstress_measure = \"{}\"\n",
                            words(measures).at(static_cast<std::size_t>(loading.measure)));
  }
  report.add_file("fitted.toml", [fragment] { return fragment; });
  report.add_plot("fit.svg", [=] { return life_plot(tests, fit, is_fatigue); });
}

}  // namespace tribodamage::cases
