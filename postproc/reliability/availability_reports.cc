// The reports on state graphs and redundant systems.

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "postproc/pages/plot.h"
#include "postproc/reliability/model.h"
#include "postproc/reliability/transient.h"
#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

using Numbers = Report::Numbers;

constexpr std::size_t max_rows = 12;

std::string chance(double probability) {
  return readable::number(probability, 7);
}

std::string mean_time(double seconds) {
  return std::isfinite(seconds) ? shown_unit(seconds, "s")(seconds) : "infinite, or beyond 1e308 s";
}

/// The indices of the values that are largest in size, as many as a short table shows.
std::vector<std::size_t> largest(const Numbers& values) {
  std::vector<std::size_t> indices(values.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::ranges::stable_sort(indices, std::greater{}, [&](std::size_t i) { return std::abs(values[i]); });
  indices.resize(std::min(indices.size(), max_rows));
  return indices;
}

void report_availability(const std::string& place, const MarkovGraph& graph, const Numbers& steady,
                         Report& report) {
  const double up = graph.share(steady, true);
  const double down = graph.share(steady, false);
  report.set(place + "/availability", up);
  report.set(place + "/unavailability", down);
  report.set(place + "/technical_utilisation", up - down);
  report.row({"availability", chance(up)});
  report.row({"unavailability", chance(down)});
  report.row({"technical utilisation", chance(up - down)});
}

void answer_in_words(std::string_view system, const MarkovGraph& graph, const Numbers& steady, double mean,
                     Report& report) {
  report.answer(
      fmt::format("In the long run {} has an availability of {}, and is down for a share of {} of the time. "
                  "Its mean time to the first failure is {}.",
                  system, chance(graph.share(steady, true)), readable::number(graph.share(steady, false)),
                  mean_time(mean)));
}

void report_sensitivity(const std::string& place, double rate, double log_sensitivity, Report& report) {
  report.set(place + "/rate", rate);
  report.set(place + "/derivative", log_sensitivity / rate);  // undefined at a rate of 0
  report.set(place + "/log_derivative", log_sensitivity);
}

/// A probability against time.
struct History {
  std::string key;
  std::string label;
  std::function<Numbers(const Numbers&)> at;
};

void report_histories(const std::string& part, const std::vector<History>& histories, const Numbers& times,
                      const MarkovGraph& graph, Report& report) {
  if (times.empty()) {
    return;
  }
  const ShownUnit unit = shown_unit(std::ranges::max(times), "s");
  std::vector<std::vector<std::string>> rows{{"time"}};
  for (const double time : times) {
    rows.push_back({unit(time)});
  }
  report.set(fmt::format("/{}/times", part), times);
  for (const History& history : histories) {
    const Numbers values = history.at(times);
    report.set(fmt::format("/{}/{}", part, history.key), values);
    rows.front().push_back(history.label);
    for (std::size_t i = 0; i < times.size(); ++i) {
      rows[i + 1].push_back(chance(values[i]));
    }
  }
  for (const auto& row : rows) {
    report.row(row);
  }
  if (graph.states() > max_dense_states) {
    report.warn(
        "absolute_accuracy",
        fmt::format("{} has more than {} states, so its probabilities in time are accurate to about 1e-8, "
                    "and smaller ones have no correct digit",
                    part, max_dense_states));
  }
  report.add_plot(part + ".svg", [=] {
    const Numbers grid = evenly_spaced(0, std::ranges::max(times), 100);
    Plot plot{
        .title = fmt::format("Availability and survival{}", part == "redundancy" ? ", with redundancy" : ""),
        .x = {unit.label("time")},
        .y = {"probability"}};
    for (const History& history : histories) {
      plot.series.push_back({.label = history.label,
                             .x = divided(grid, unit.size),
                             .y = history.at(grid),
                             .colour = static_cast<int>(plot.series.size())});
    }
    return plot;
  });
}

History available_in(const MarkovGraph& graph, const std::string& key, const std::string& label) {
  return {key, label, [graph](const Numbers& times) { return share_in_time(graph, times, true); }};
}

void report_states_in_time(const StateGraph& given, const StagedGraph& staged, Report& report) {
  std::vector<Numbers> by_state(given.names.size(), Numbers(given.times.size()));
  visit_in_time(staged.graph(), given.times, [&](std::size_t i, const Numbers& probabilities) {
    const Numbers gathered = staged.gathered(probabilities);
    for (std::size_t state = 0; state < gathered.size(); ++state) {
      by_state[state][i] = gathered[state];
    }
  });
  for (std::size_t state = 0; state < by_state.size(); ++state) {
    report.set_named("/state_graph/probabilities_at", given.names[state], by_state[state]);
  }
}

std::string redundancy_graphviz(const Redundancy& system) {
  StateGraph drawn{.graph = system.graph()};
  auto& transitions = drawn.graph.transitions;
  for (std::size_t i = 0; i < transitions.size(); i += 3) {  // one arrow for both kinds of failure
    transitions[i].rate += std::exchange(transitions[i + 1].rate, 0);
  }
  std::erase_if(transitions, [](const Transition& each) { return each.rate == 0; });
  for (int failed = 0; failed < drawn.graph.states(); ++failed) {
    drawn.names.push_back(fmt::format("{} failed", failed));
  }
  return drawn.graphviz();
}

void report_repair(const Redundancy& system, const MarkovGraph& graph, Report& report) {
  const LongRun run = long_run(graph);
  report_availability("/redundancy", graph, run.probabilities, report);
  report.set("/redundancy/steady", run.probabilities);
  const double mean = mean_time_to_failure(graph);
  report.set("/redundancy/mean_time_to_failure", mean);
  report.row({"mean time to failure", mean_time(mean)});
  answer_in_words(fmt::format("the system of {} out of {}", system.required, system.units), graph,
                  run.probabilities, mean, report);
  const auto slopes = system.log_sensitivities(run);
  report_sensitivity("/redundancy/sensitivities/failure_rate", system.failure_rate, slopes.failure, report);
  report_sensitivity("/redundancy/sensitivities/repair_rate", system.repair_rate, slopes.repair, report);
  if (system.standby == Standby::warm) {
    report_sensitivity("/redundancy/sensitivities/standby_failure_rate", system.warm_failure_rate,
                       slopes.warm_failure, report);
  }
}

void warn_of_constant_rate(const Redundancy& system, Report& report) {
  std::string exact = system.standby == Standby::warm ? "no result" : "only the survival without repair";
  if (system.standby == Standby::hot && system.fails_while_down) {
    exact = "only the survival without repair and the steady state";
  }
  report.row({"for the run's distribution", exact + "; the rest is for a constant rate"});
  report.warn(
      "constant_rate",
      fmt::format("redundancy.failure_rate is a life with a coefficient of variation of {:.3g}, and {} "
                  "holds for that distribution; the rest is for a constant rate of 1 / mean life",
                  system.life->deviation / system.life->mean, exact));
}

}  // namespace

void report_on(const StateGraph& given, Report& report) {
  const StagedGraph staged(given);
  const LongRun run = staged.long_run();
  report.heading(
      fmt::format("State graph of {} states, from {}", given.names.size(), given.names[given.graph.initial]));
  report_availability("/state_graph", given.graph, run.probabilities, report);
  const double mean = mean_time_to_failure(staged.graph());
  report.set("/state_graph/mean_time_to_failure", mean);
  report.row({"mean time to failure", mean_time(mean)});
  answer_in_words("the system of the state graph", given.graph, run.probabilities, mean, report);
  report_histories("state_graph",
                   {available_in(staged.graph(), "availability_at", "availability"),
                    available_in(staged.graph().until_failure(), "survival_at", "no failure yet")},
                   given.times, staged.graph(), report);
  if (!given.times.empty()) {
    report_states_in_time(given, staged, report);
  }

  report.heading("Steady probabilities, the largest first");
  for (const std::size_t state : largest(run.probabilities)) {
    report.row({given.names[state], chance(run.probabilities[state])});
  }
  for (std::size_t state = 0; state < given.names.size(); ++state) {
    report.set_named("/state_graph/steady", given.names[state], run.probabilities[state]);
  }
  report.heading("Change of availability for 1 % more of a rate, the largest first");
  for (const std::size_t i : largest(run.log_sensitivities)) {
    const Transition& each = given.graph.transitions[i];
    report.row({given.names[each.from] + " → " + given.names[each.to],
                readable::number(run.log_sensitivities[i] / 100, 3)});
  }
  for (std::size_t i = 0; i < given.graph.transitions.size(); ++i) {
    const Transition& each = given.graph.transitions[i];
    const std::string place = fmt::format("/state_graph/sensitivities/{}", i);
    report.set(place + "/from", given.names[each.from]);
    report.set(place + "/to", given.names[each.to]);
    report_sensitivity(place, each.rate, run.log_sensitivities[i], report);
  }
  report.add_file("state_graph.dot", [&given] { return given.graphviz(); });

  const std::size_t closed = classes_of(Exits(given.graph), given.graph.initial).closed.size();
  report.set("/state_graph/closed_classes", closed);
  if (closed > 1) {
    report.warn("several_closed_classes",
                fmt::format("the graph ends in one of {} closed classes, so the steady values are means over "
                            "them, and hold for this initial state only",
                            closed));
  }
  for (int state = 0; state < given.graph.states(); ++state) {
    const auto enters = [&](const Transition& each) { return each.to == state; };
    if (state != given.graph.initial && std::ranges::none_of(given.graph.transitions, enters)) {
      report.warn("state_never_entered",
                  fmt::format("no transition leads to the state {}; check its spelling", given.names[state]));
    }
  }
  if (!given.variations.empty()) {
    report.warn("life_as_stages",
                "in the state graph, a life from a run is a row of stages with its mean and deviation, so "
                "probabilities in time are approximate, most of all in the tails");
  }
}

void report_on(const Redundancy& system, Report& report) {
  constexpr std::array standby_names{"hot", "warm", "cold"};
  const MarkovGraph graph = system.graph();
  report.heading(
      fmt::format("Redundancy: {} out of {}, {} standby, {}", system.required, system.units,
                  standby_names.at(static_cast<std::size_t>(system.standby)),
                  system.repair_rate > 0 ? fmt::format("repair crews: {}", system.crews) : "no repair"));
  report.set("/redundancy/states", static_cast<std::size_t>(graph.states()));
  std::vector<History> histories{{"survival_without_repair", "without repair", [&system](Numbers times) {
                                    for (double& time : times) {
                                      time = system.survival_without_repair(time);
                                    }
                                    return times;
                                  }}};
  if (system.repair_rate > 0) {
    report_repair(system, graph, report);
    histories.push_back(available_in(graph.until_failure(), "survival_with_repair", "with repair"));
    histories.push_back(available_in(graph, "availability_at", "availability"));
  }
  report.set("/redundancy/mean_time_to_failure_without_repair", system.mean_life_without_repair());
  report.row({"mean life without repair", mean_time(system.mean_life_without_repair())});
  report.answer(fmt::format("Without repair, the mean life of {} out of {} is {}{}.", system.required,
                            system.units, mean_time(system.mean_life_without_repair()),
                            system.life ? ", at a constant failure rate" : ""));
  report_histories("redundancy", histories, system.times, system.repair_rate > 0 ? graph : MarkovGraph{},
                   report);
  if (graph.states() <= max_dense_states) {
    report.add_file("redundancy.dot", [&system] { return redundancy_graphviz(system); });
  }
  if (system.life) {
    warn_of_constant_rate(system, report);
  }
}

}  // namespace tribodamage::postproc
