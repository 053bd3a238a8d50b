#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include <fmt/format.h>

#include "postproc/sweep/results.h"
#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

using Condition = SweepResults::Condition;

constexpr std::size_t most_rows = 40;

std::vector<std::size_t> points_where(const SweepResults& results,
                                      const std::function<bool(const SweepPoint&)>& holds) {
  std::vector<std::size_t> found;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    if (holds(results.points[index])) {
      found.push_back(index);
    }
  }
  return found;
}

/// Whether the points along an axis all came out alike.
bool changes_nothing(const SweepResults& results, std::size_t axis) {
  const auto same = [](const SweepPoint::Result& one, const SweepPoint::Result& other) {
    return one.value.text == other.value.text &&
           (one.value.number == other.value.number ||
            (std::isnan(one.value.number) && std::isnan(other.value.number)));
  };
  const SweepDesign& design = results.design;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const SweepPoint& point = results.points[index];
    const SweepPoint& first = results.points[index - design.place(index, axis) * design.stride(axis)];
    if (!std::ranges::equal(point.results, first.results, same) || point.life.cycles != first.life.cycles) {
      return false;
    }
  }
  return design.axes[axis].size > 1;
}

void warn_of_sweep(const SweepResults& results, Report& report) {
  const SweepDesign& design = results.design;
  const std::size_t count = results.points.size();
  if (const auto failed = points_where(results, std::not_fn(&SweepPoint::is_solved)); !failed.empty()) {
    report.warn(
        "failed_points",
        fmt::format("{} of {} points have no result, and sweep.csv says why.{} The first is point {} "
                    "({}): {}",
                    failed.size(), count,
                    design.is_sampled() ? " The lives that they are samples of have only bounds." : "",
                    failed.front(), design.describe(failed.front()), results.points[failed.front()].message));
  }
  if (const auto past = points_where(results, &SweepPoint::wears_past_run);
      results.has_life && !past.empty()) {
    report.warn("life_past_run",
                fmt::format("At {} of {} points a body wears, and the life is longer than the "
                            "run. It could wear through sooner. Raise run.cycles.",
                            past.size(), count));
  }
  for (const SweepDesign::Variable& variable : design.variables) {
    if (changes_nothing(results, variable.axis)) {
      report.warn("unused_key", fmt::format("Varying {} changes no result.", variable.key));
    }
  }
  if (design.map) {
    const std::size_t maps = results.conditions.size() / design.variables[design.map->front()].values.size() /
                             design.variables[design.map->back()].values.size();
    if (maps > max_sweep_figures) {
      report.warn("maps_left_out", fmt::format("The other keys make {} maps, and the first {} are drawn.",
                                               maps, max_sweep_figures));
    }
  }
}

/// Each code once, with its first message.
void warn_of_points(const SweepResults& results, Report& report) {
  std::set<std::string> told;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    for (const solver::Warning& warning : results.points[index].warnings) {
      if (told.insert(warning.code).second) {
        const auto alike = points_where(results, [&](const SweepPoint& point) {
          return std::ranges::count(point.warnings, warning.code, &solver::Warning::code) > 0;
        });
        report.warn(warning.code, fmt::format("At {} of {} points, first at point {} ({}): {}", alike.size(),
                                              results.points.size(), index, results.design.describe(index),
                                              warning.message));
      }
    }
  }
}

std::string bounds_of(const LifeMixture::Quantile& life) {
  return std::isinf(life.upper)
             ? "at least " + readable::number(life.lower, 3)
             : fmt::format("{} to {}", readable::number(life.lower, 3), readable::number(life.upper, 3));
}

std::string text_of(const LifeMixture::Quantile& life) {
  if (!std::isnan(life.value)) {
    return readable::number(life.value, 3);
  }
  return life.lower == 0 && std::isinf(life.upper) ? "unknown" : bounds_of(life);
}

std::string mode_of(const Condition& condition) {
  return condition.mode.empty()   ? "failed"
         : condition.body.empty() ? condition.mode
                                  : fmt::format("{} in {}", condition.mode, condition.body);
}

std::string life_in_words(const SweepResults& results, const Condition& condition) {
  const auto cycles = [&](const LifeMixture::Quantile& life) {
    const bool has_interval = results.design.is_sampled() && std::isfinite(life.value);
    const bool is_number = std::isfinite(life.value) || (life.lower > 0 && std::isnan(life.value));
    return text_of(life) + (is_number ? " cycles" : "") +
           (has_interval ? fmt::format(" (sampling error: {})", bounds_of(life)) : "");
  };
  return fmt::format("the median life is {}, and B10, within which a tenth fail, is {}. The {}mode is {}.",
                     cycles(condition.b50), cycles(condition.b10),
                     results.design.is_sampled() ? "commonest " : "", mode_of(condition));
}

void answer_lives(const SweepResults& results, Report& report) {
  std::vector<const Condition*> ranked;
  for (const Condition& condition : results.conditions) {
    if (!condition.mode.empty()) {
      ranked.push_back(&condition);
    }
  }
  std::ranges::stable_sort(ranked, {}, &Condition::rank);
  if (results.conditions.size() == 1) {
    report.answer(fmt::format("{}, {}",
                              results.design.is_sampled() ? "With the uncertainty" : "At its one point",
                              life_in_words(results, *ranked.front())));
  } else {
    for (const auto& [word, condition] :
         {std::pair{"shortest", ranked.front()}, {"longest", ranked.back()}}) {
      report.answer(fmt::format("Life is {} at {}. There {}", word, results.describe(*condition),
                                life_in_words(results, *condition)));
    }
  }
  if (const double error =
          std::ranges::max(results.points, {},
                           [](const SweepPoint& point) { return std::fmax(point.life_error, 0); })
              .life_error;
      error > 0) {
    report.answer(fmt::format("The estimated discretisation error of a crack's life is at most {}.",
                              readable::percent(error)));
  }
}

void list_conditions(const SweepResults& results, Report& report) {
  const SweepDesign& design = results.design;
  const auto row = [&](const std::function<std::string(const SweepDesign::Variable&)>& key,
                       const std::vector<std::string>& rest) {
    std::vector<std::string> keys;
    for (const SweepDesign::Variable& variable : design.variables) {
      if (!design.is_uncertain(variable)) {
        keys.push_back(key(variable));
      }
    }
    std::vector<std::string> cells{fmt::format("{}", fmt::join(keys, ", "))};
    cells.insert(cells.end(), rest.begin(), rest.end());
    report.row(cells);
  };
  // The shortest lives, if not all fit.
  std::vector<const Condition*> shown;
  shown.reserve(results.conditions.size());
  for (const Condition& condition : results.conditions) {
    shown.push_back(&condition);
  }
  const bool is_cut = shown.size() > most_rows;
  if (is_cut) {
    std::ranges::stable_sort(shown, {}, &Condition::rank);
    shown.resize(10);
  }
  report.heading(is_cut ? "The ten shortest lives, in cycles" : "Lives, in cycles");
  row([](const SweepDesign::Variable& variable) { return variable.key.substr(variable.key.rfind('.') + 1); },
      {"B10", "median", "mode"});
  for (const Condition* condition : shown) {
    row(
        [&](const SweepDesign::Variable& variable) {
          return design.value(condition->first_point, variable).text;
        },
        {text_of(condition->b10), text_of(condition->b50), mode_of(*condition)});
  }
}

void set_value(Report& report, const std::string& place, const std::string& key, const SweepValue& value) {
  report.set_named(place, key, std::isnan(value.number) ? Report::Value(value.text) : value.number);
}

void set_condition(const SweepResults& results, const Condition& condition, const std::string& place,
                   Report& report) {
  for (const SweepDesign::Variable& variable : results.design.variables) {
    if (!results.design.is_uncertain(variable)) {
      set_value(report, place + "/keys", variable.key, results.design.value(condition.first_point, variable));
    }
  }
  report.set(place + "/failed_points", condition.failed);
  if (!results.has_life) {
    return;
  }
  report.set(place + "/life/mean", condition.life.mean());
  for (const auto& [name, life] : {std::pair{"b10", condition.b10}, {"b50", condition.b50}}) {
    report.set(fmt::format("{}/life/{}", place, name), life.value);
    report.set(fmt::format("{}/life/{}_lower", place, name), life.lower);
    report.set(fmt::format("{}/life/{}_upper", place, name), life.upper);
  }
  report.set(place + "/life/endless_share", condition.life.endless_share());
  report.set(place + "/life/body", condition.body);
  report.set(place + "/life/mode", condition.mode);
  for (const auto& [mode, count] : condition.modes) {
    report.set_named(place + "/life/mode_counts", mode, count);
  }
}

}  // namespace

void report_sweep(const SweepResults& results, Report& report) {
  const SweepDesign& design = results.design;
  const std::size_t count = results.points.size();
  const std::size_t solved = std::ranges::count_if(results.points, &SweepPoint::is_solved);
  const bool is_illustrative = std::ranges::any_of(results.points, &SweepPoint::is_illustrative);
  report.set("/illustrative", is_illustrative);
  report.set("/sweep/points", count);
  report.set("/sweep/solved_points", solved);
  report.set("/sweep/failed_points", count - solved);
  report.set("/sweep/samples", design.samples());
  report.set("/sweep/seed", static_cast<std::size_t>(design.seed));
  for (std::size_t index = 0; const Condition& condition : results.conditions) {
    set_condition(results, condition, fmt::format("/conditions/{}", index++), report);
  }

  report.heading("Sweep");
  report.row({"points solved", fmt::format("{} of {}", solved, count)});
  std::vector<std::string> keys;
  for (const SweepDesign::Variable& variable : design.variables) {
    keys.push_back(variable.key);
    report.set_named("/sweep/units", variable.key, variable.unit);
    report.row({design.is_uncertain(variable) ? "samples" : "values",
                fmt::format("{} of {}", variable.values.size(), variable.key)});
  }
  if (results.has_life) {
    answer_lives(results, report);
    list_conditions(results, report);
  }
  report.answer(fmt::format("{} of {} points were solved, over {}.{}{}", solved, count, fmt::join(keys, ", "),
                            results.has_life ? "" : " The case has no life; sweep.csv holds its results.",
                            is_illustrative ? " The constants only show the method." : ""));
  if (is_illustrative) {
    report.heading("The constants only show the method, and describe no real material.");
  }
  warn_of_sweep(results, report);
  warn_of_points(results, report);
  add_sweep_tables(results, report);
  add_sweep_plots(results, report);
}

}  // namespace tribodamage::postproc
