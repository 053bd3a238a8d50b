#include "postproc/sweep/results.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "postproc/text/escaped.h"

namespace tribodamage::postproc {
namespace {

using Condition = SweepResults::Condition;

std::string commonest(const std::map<std::string, std::size_t>& counts) {
  const auto found = std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; });
  return found == counts.end() ? "" : found->first;
}

Condition condition_of(std::span<const SweepPoint> points, std::size_t first_point) {
  std::vector<const LifeCurve*> curves;
  for (const SweepPoint& point : points) {
    curves.push_back(&point.life);
  }
  Condition condition{.first_point = first_point, .points = points, .life = LifeMixture(curves)};
  condition.b10 = condition.life.quantile(0.1);
  condition.b50 = condition.life.quantile(0.5);
  std::map<std::string, std::map<std::string, std::size_t>> bodies;  // by mode
  for (const SweepPoint& point : points) {
    ++(point.is_solved() ? condition.modes[point.mode] : condition.failed);
    ++bodies[point.mode][point.body];
  }
  condition.mode = commonest(condition.modes);
  condition.body = commonest(bodies[condition.mode]);
  return condition;
}

/// Its columns come in the order in which they are first set. One that is empty throughout is left out.
class Table {
 public:
  void next_row() { rows_.emplace_back(); }

  void set(const std::string& name, std::string_view unit, const SweepValue& value) {
    const auto [place, is_new] =
        places_.emplace(unit.empty() ? name : fmt::format("{} [{}]", name, unit), columns_.size());
    if (is_new) {
      columns_.push_back({place->first});
    }
    std::vector<std::string>& row = rows_.back();
    row.resize(columns_.size());
    row[place->second] =
        std::isfinite(value.number) ? fmt::format("{}", value.number) : csv_field(value.text);
    columns_[place->second].is_shown = columns_[place->second].is_shown || !row[place->second].empty();
  }
  void set(const std::string& name, std::string_view unit, double number) { set(name, unit, {number, ""}); }
  void set_text(const std::string& name, std::string text) { set(name, "", {.text = std::move(text)}); }
  /// Scripts find the column even if it stays empty.
  void keep_columns() {
    for (Column& column : columns_) {
      column.is_shown = true;
    }
  }

  void set_keys(const SweepDesign& design, std::size_t point, bool with_uncertain) {
    for (const SweepDesign::Variable& variable : design.variables) {
      const bool has_numbers = std::ranges::any_of(
          variable.values, [](const SweepValue& value) { return !std::isnan(value.number); });
      if (with_uncertain || !design.is_uncertain(variable)) {
        set(variable.key, variable.unit.empty() && has_numbers ? "1" : variable.unit,
            design.value(point, variable));
      }
    }
  }

  [[nodiscard]] std::string csv() const {
    std::vector<std::string> headings;
    headings.reserve(columns_.size());
    for (const Column& column : columns_) {
      headings.push_back(csv_field(column.heading));
    }
    std::string text = line(headings);
    for (const auto& row : rows_) {
      text += line(row);
    }
    return text;
  }

 private:
  struct Column {
    std::string heading;
    bool is_shown = false;
  };

  [[nodiscard]] std::string line(std::vector<std::string> fields) const {
    fields.resize(columns_.size());
    std::string text;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      text += columns_[i].is_shown ? fields[i] + ',' : "";
    }
    text.back() = '\n';
    return text;
  }

  std::map<std::string, std::size_t> places_;
  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> rows_;
};

std::string codes_of(const std::vector<solver::Warning>& warnings) {
  std::string codes;
  for (const solver::Warning& warning : warnings) {
    if (fmt::format(" {} ", codes).find(fmt::format(" {} ", warning.code)) == std::string::npos) {
      codes += (codes.empty() ? "" : " ") + warning.code;
    }
  }
  return codes;
}

std::string points_csv(const SweepResults& results) {
  const SweepDesign& design = results.design;
  Table table;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const SweepPoint& point = results.points[index];
    table.next_row();
    table.set_text("point", std::to_string(index));
    if (design.is_sampled()) {
      table.set_text("condition", std::to_string(index / design.samples()));
    }
    table.set_keys(design, index, true);
    table.set_text("status", std::string(point.status_name()));
    if (results.has_life) {
      const LifeMixture life({&point.life});
      table.set("life.mean", "cycles", life.mean());
      table.set("life.b10", "cycles", life.quantile(0.1).value);
      table.set("life.b50", "cycles", life.quantile(0.5).value);
      table.set_text("life.body", point.body);
      table.set_text("life.mode", point.mode);
    }
    table.set_text("warnings", codes_of(point.warnings));
    table.set_text("message", point.message);
    if (index == 0) {
      table.keep_columns();
    }
    for (const auto& [name, unit, value] : point.results) {
      table.set(name, unit, value);
    }
  }
  return table.csv();
}

std::string conditions_csv(const SweepResults& results) {
  Table table;
  for (std::size_t index = 0; const Condition& condition : results.conditions) {
    table.next_row();
    table.set_text("condition", std::to_string(index++));
    table.set_keys(results.design, condition.first_point, false);
    table.set_text("failed_points", std::to_string(condition.failed));
    table.set("life.mean", "cycles", condition.life.mean());
    for (const auto& [name, quantile] : {std::pair{"life.b10", condition.b10}, {"life.b50", condition.b50}}) {
      table.set(name, "cycles", quantile.value);
      table.set(fmt::format("{}_lower", name), "cycles", quantile.lower);
      table.set(fmt::format("{}_upper", name), "cycles", quantile.upper);
    }
    table.set("life.endless_share", "1", condition.life.endless_share());
    table.set_text("life.body", condition.body);
    table.set_text("life.mode", condition.mode);
  }
  table.keep_columns();
  return table.csv();
}

std::string distribution_csv(const SweepResults& results) {
  std::string text = "condition,cycle [1],failure_probability [1],failure_probability_at_most [1]\n";
  for (std::size_t index = 0; const Condition& condition : results.conditions) {
    for (const double cycle : condition.life.cycles_to_show(200)) {
      text += fmt::format("{},{:.9g},{:.9g},{:.9g}\n", index, cycle, condition.life.at_least(cycle),
                          condition.life.at_most(cycle));
    }
    ++index;
  }
  return text;
}

}  // namespace

SweepResults::SweepResults(const SweepDesign& given_design, const std::vector<SweepPoint>& given_points)
    : design(given_design),
      points(given_points),
      has_life(std::ranges::any_of(points, &SweepPoint::has_life)) {
  for (std::size_t first = 0; first < points.size(); first += design.samples()) {
    conditions.push_back(condition_of(std::span(points).subspan(first, design.samples()), first));
  }
}

std::string SweepResults::describe(const Condition& condition) const {
  return design.describe(condition.first_point, [&](const SweepDesign::Variable& variable) {
    return !design.is_uncertain(variable);
  });
}

std::string sweep_figure_name(std::string_view stem, std::size_t index) {
  return index == 0 ? fmt::format("{}.svg", stem) : fmt::format("{}_{}.svg", stem, index + 1);
}

std::vector<std::filesystem::path> sweep_files() {
  std::vector<std::filesystem::path> names{"sweep.csv", "conditions.csv", "life_distribution.csv",
                                           "life_distribution.svg"};
  for (std::size_t index = 0; index < max_sweep_figures; ++index) {
    for (const char* stem : {"map", "wear_map", "trend"}) {
      names.emplace_back(sweep_figure_name(stem, index));
    }
  }
  return names;
}

void add_sweep_tables(const SweepResults& results, Report& report) {
  report.add_file("sweep.csv", [&results] { return points_csv(results); });
  if (results.has_life && results.design.is_sampled()) {
    report.add_file("conditions.csv", [&results] { return conditions_csv(results); });
    report.add_file("life_distribution.csv", [&results] { return distribution_csv(results); });
  }
}

}  // namespace tribodamage::postproc
