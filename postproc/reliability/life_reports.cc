// The reports on renewal, spares, the surface layer, and the lives that runs hand over.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "postproc/pages/plot.h"
#include "postproc/reliability/model.h"
#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

using Numbers = Report::Numbers;
using readable::number;

/// With a refusal placed at the key that gave the time.
FailureCount failures_at_key(const Renewal& renewal, double time, const std::string& key) {
  try {
    return failures_by(renewal, time);
  } catch (const BadInput& fault) {
    throw BadInput(key, fault.what());
  }
}

Plot renewal_plot(const FleetRenewal& given, const ShownUnit& unit) {
  const Numbers grid = evenly_spaced(0, std::ranges::max(given.at), 60);
  Plot::Series mean{.label = "Ω", .x = divided(grid, unit.size)};
  Plot::Series flow{.label = "ω × mean life", .x = mean.x, .style = Plot::Style::dashed, .colour = 1};
  for (const double time : grid) {
    const FailureCount count = failures_by(given.renewal, time);
    mean.y.push_back(count.mean());
    flow.y.push_back(time > 0 ? count.flow * given.renewal.life.mean : std::nan(""));  // it may be infinite
  }
  return Plot{.title = "Renewal of one part",
              .x = {unit.label("service")},
              .y = {"expected failures"},
              .series = {mean, flow}};
}

Plot layer_plot(const LayerChain& chain, const ShownUnit& unit) {
  const Numbers grid = evenly_spaced(0, std::ranges::max(chain.times), 100);
  const Numbers x = divided(grid, unit.size);
  Plot plot{.title = "Surface layer",
            .x = {unit.label("time")},
            .y = {"sublayers lost"},
            .series = {{.label = "mean", .x = x},
                       {.label = "standard deviation", .x = x, .style = Plot::Style::dashed, .colour = 1}}};
  for (const LayerState& state : layer_states(chain, grid)) {
    plot.series[0].y.push_back(state.mean);
    plot.series[1].y.push_back(std::sqrt(state.variance));
  }
  return plot;
}

void warn_of_run(const RunLife& run, Report& report) {
  const std::string name = fmt::format("the {} life of {} in {}", run.kind, run.body, run.folder);
  if (run.illustrative) {
    report.warn("illustrative", name + " rests on illustrative constants, which describe no real material");
  }
  if (!run.warning_codes.empty()) {
    report.warn("run_warned", fmt::format("{} comes from a run with warnings: {}; see its summary.json", name,
                                          fmt::join(run.warning_codes, ", ")));
  }
  if (run.life.failed(run.run_time) < 0.5) {
    report.warn(
        "extrapolated_life",
        fmt::format("{} lies mostly past the run's end, at {}, where the last cycle's rate is assumed to "
                    "hold",
                    name, readable::duration(run.run_time)));
  }
  if (run.reached < 1 - 1e-5) {
    report.warn("tail_cut",
                fmt::format("{} ends at a probability of {:.6g}; the longer lives are left out, so the "
                            "mean is too short",
                            name, run.reached));
  }
}

}  // namespace

void report_on(const FleetRenewal& given, Report& report) {
  const Renewal& renewal = given.renewal;
  const ShownUnit unit = shown_unit(std::ranges::max(given.at), given.unit);
  report.heading(fmt::format("Renewal: {} life of mean {} and deviation {}, restored to {}",
                             name_of(renewal.life.family), unit(renewal.life.mean),
                             unit(renewal.life.deviation), readable::percent(renewal.restoration)));
  report.row({"first life", renewal.first_life_is_new ? "a new part's" : "a restored part's"});
  report.row({"spares", fmt::format("for a fleet of {}, with a confidence of {} %", given.fleet,
                                    number(100 * given.confidence, 10))});
  report.row({"at", "failures Ω", unit.name.empty() ? "flow ω" : "flow ω, 1/" + unit.name, "fleet's failures",
              "spares"});
  report.set("/renewal/unit", given.unit);
  report.set("/renewal/mean_life", renewal.life.mean);
  report.set("/renewal/life_deviation", renewal.life.deviation);
  report.set("/renewal/fleet", static_cast<std::size_t>(given.fleet));
  report.set("/renewal/confidence", given.confidence);
  report.set("/renewal/at", given.at);
  for (std::size_t i = 0; i < given.at.size(); ++i) {
    const FailureCount count = failures_at_key(renewal, given.at[i], "renewal.at");
    const Demand demand = fleet_demand(count, given.fleet);
    const std::int64_t stock = demand.stock_for(given.confidence);
    report.set(fmt::format("/renewal/expected_failures/{}", i), count.mean());
    report.set(fmt::format("/renewal/failure_flow/{}", i), count.flow);
    report.set(fmt::format("/renewal/spares/{}", i), static_cast<std::size_t>(stock));
    report.set(fmt::format("/renewal/achieved_confidence/{}", i), demand.covered_by(stock));
    report.row({unit(given.at[i]), number(count.mean(), 5), number(count.flow * unit.size),
                number(count.mean() * given.fleet, 5), std::to_string(stock)});
    if (&given.at[i] == &*std::ranges::max_element(given.at)) {
      report.answer(fmt::format(
          "By {}, a part has failed {} times on average. A fleet of {} needs {} spares, which suffice with a "
          "probability of {}.",
          unit(given.at[i]), number(count.mean()), given.fleet, stock, number(demand.covered_by(stock), 6)));
    }
  }
  report.add_plot("renewal.svg", [&given, unit] { return renewal_plot(given, unit); });

  if (renewal.life.family == materials::LifeFamily::normal) {
    const double negative =
        materials::normal_life(renewal.restoration * renewal.life.mean, renewal.life.deviation).failed(0);
    if (negative > 0.01) {
      report.warn("negative_lives",
                  fmt::format("{} of these normal lives are negative, which distorts the count; use a gamma, "
                              "weibull or lognormal life",
                              readable::percent(negative)));
    }
  }
}

void report_on(const Spares& spares, Report& report) {
  double mean = spares.failure_rate * spares.period * spares.fleet;
  if (mean > 1e9) {
    throw BadInput("spares.period",
                   fmt::format("it holds {:.3g} failures, and the limit is 1e9; shorten it", mean));
  }
  Demand demand = poisson_demand(mean);
  const std::int64_t poisson_stock = demand.stock_for(spares.confidence);
  if (spares.life) {
    const FailureCount count = failures_at_key({.life = *spares.life}, spares.period, "spares.period");
    mean = count.mean() * spares.fleet;
    demand = fleet_demand(count, spares.fleet);
  }
  const std::int64_t stock = demand.stock_for(spares.confidence);
  report.heading(fmt::format("Spares for a fleet of {} over {}, {}", spares.fleet,
                             shown_unit(spares.period, "s")(spares.period),
                             spares.life ? "with every part new at the start" : "by Poisson's law"));
  report.set("/spares/expected_failures", mean);
  report.set("/spares/stock", static_cast<std::size_t>(stock));
  report.set("/spares/achieved_confidence", demand.covered_by(stock));
  report.set("/spares/poisson_stock", static_cast<std::size_t>(poisson_stock));
  report.answer(
      fmt::format("Stock {} spares for a fleet of {} over {}. {} failures are expected, and the stock "
                  "suffices with a probability of {}.",
                  stock, spares.fleet, shown_unit(spares.period, "s")(spares.period), number(mean),
                  number(demand.covered_by(stock), 6)));
  report.row({"expected failures", number(mean, 5)});
  report.row({"stock", std::to_string(stock)});
  report.row({"chance that it suffices", number(demand.covered_by(stock), 6)});
  if (spares.life) {
    report.row({"stock by Poisson's law", std::to_string(poisson_stock)});
  }
}

void report_on(const LayerChain& chain, Report& report) {
  constexpr std::array flow_names{"Poisson", "proportional", "Pólya"};
  const ShownUnit unit = shown_unit(std::ranges::max(chain.times), "s");
  report.heading(fmt::format("Surface layer of {} sublayers{}, {} flow", chain.sublayers,
                             chain.areas > 1 ? fmt::format(" of {} areas", chain.areas) : "",
                             flow_names.at(static_cast<std::size_t>(chain.flow))));
  report.row({"time", "mean lost", "variance", "worn out"});
  report.set("/surface_layer/times", chain.times);
  const std::vector<LayerState> states = layer_states(chain, chain.times);
  for (std::size_t i = 0; i < states.size(); ++i) {
    const LayerState& state = states[i];
    const auto place = [i](std::string_view key) { return fmt::format("/surface_layer/{}/{}", key, i); };
    report.set(place("state_probabilities"), state.probabilities);
    report.set(place("mean"), state.mean);
    report.set(place("variance"), state.variance);
    report.set(place("failure_probability"), state.probabilities.back());
    if (chain.areas > 1) {
      report.set(place("mean_areas_lost"), state.mean_areas_lost);
    }
    // The closed forms are accurate in relative terms, and the integration only in absolute ones.
    const bool resolved =
        state.probabilities.back() > 1e-6 || (chain.areas == 1 && chain.restoration.is_zero());
    const std::string worn_out = resolved ? number(state.probabilities.back(), 5) : "below 1e-6";
    report.row({unit(chain.times[i]), number(state.mean, 5), number(state.variance, 5), worn_out});
    if (&chain.times[i] == &*std::ranges::max_element(chain.times)) {
      report.answer(
          fmt::format("By {}, the surface layer has lost {} of its {} sublayers on average. The probability "
                      "that it is worn out is {}.",
                      unit(chain.times[i]), number(state.mean), chain.sublayers, worn_out));
    }
  }
  report.add_plot("surface_layer.svg", [&chain, unit] { return layer_plot(chain, unit); });
}

void report_on(const std::vector<RunLife>& lives, Report& report) {
  report.set("/illustrative", std::ranges::any_of(lives, &RunLife::illustrative));
  for (std::size_t i = 0; i < lives.size(); ++i) {
    const RunLife& run = lives[i];
    const std::string place = fmt::format("/run_lives/{}/", i);
    report.set(place + "key", run.key);
    report.set(place + "run", run.folder);
    report.set(place + "body", run.body);
    report.set(place + "life", run.kind);
    report.set(place + "mean", run.life.mean);
    report.set(place + "deviation", run.life.deviation);
    report.set(place + "b10", run.life.quantile(0.1));
    report.set(place + "b50", run.life.quantile(0.5));
    report.set(place + "illustrative", run.illustrative);
    const auto is_same = [&](const RunLife& other) {
      return other.folder == run.folder && other.body == run.body && other.kind == run.kind;
    };
    if (std::none_of(lives.begin(), lives.begin() + i, is_same)) {
      const ShownUnit unit = shown_unit(run.life.mean, "s");
      report.heading(fmt::format("The {} life of {}, from {}{}", run.kind, run.body, run.folder,
                                 run.illustrative ? " (illustrative)" : ""));
      report.row({"mean", unit(run.life.mean, 4)});
      report.row({"deviation", unit(run.life.deviation, 4)});
      report.row({"B10", unit(run.life.quantile(0.1), 4)});
      report.answer(fmt::format(
          "The {} life of {}, from {}, has a mean of {}, and one in ten has failed by {}.", run.kind,
          run.body, run.folder, unit(run.life.mean, 4), unit(run.life.quantile(0.1), 4)));
      warn_of_run(run, report);
    }
  }
}

}  // namespace tribodamage::postproc
