#include "cases/input/tables/table.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include <fmt/core.h>

#include "cases/input/tables/table_layout.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

using Heading = NumberColumns::Heading;

Conversion conversion_of(const Heading& heading, std::string_view si_unit) {
  const std::string unit = lower_case(heading.unit);
  const bool unitless = unit.empty() || unit == "-" || unit == "cycle" || unit == "cycles";
  if (unitless && !si_unit.empty()) {
    throw BadInput("", fmt::format(R"(the column "{0}" has no unit; head it like "{0} [{1}]")",
                                   abridged(heading.name), si_unit));
  }
  const auto found = conversion(unitless ? "" : heading.unit, si_unit);
  if (!found) {
    throw BadInput("", fmt::format(R"(the unit "{}" of the column "{}" has the wrong dimension; {})",
                                   heading.unit, abridged(heading.name),
                                   si_unit.empty() ? "it is a pure number"
                                                   : fmt::format("use one that converts to {}", si_unit)));
  }
  return *found;
}

/// Letter case does not count, so between t and T the unit tells.
const VariableName& variable_of(const Heading& heading, const Key& key) {
  const std::string name = lower_case(heading.name);
  if (name == "t") {
    if (heading.unit.empty()) {
      throw BadInput("", fmt::format(R"(the column "{}" has no unit; head it like "t [s]" or "T [degC]")",
                                     heading.name));
    }
    return allowed_variable(conversion(heading.unit, "K") ? "T" : "t", key.variables);
  }
  for (const auto& known : variable_names) {
    if (name == known.name || name == known.long_name) {
      return allowed_variable(known.name, key.variables);
    }
  }
  throw BadInput("", fmt::format(R"(the first column must be named for a variable, and "{}" is none; {})",
                                 abridged(heading.name), suggestion(name, words(key.variables))));
}

double interpolate(const Table& table, double at) {
  const auto& knots = table.knots;
  const std::size_t right = std::upper_bound(knots.begin() + 1, knots.end() - 1, at) - knots.begin();
  const double share = std::clamp((at - knots[right - 1]) / (knots[right] - knots[right - 1]), 0.0, 1.0);
  return std::lerp(table.values[right - 1], table.values[right], share);
}

}  // namespace

void Table::add_row(double knot, double value, const Key& key) {
  if (!std::isfinite(knot) || (!knots.empty() && knot <= knots.back())) {
    throw BadInput(
        "",
        fmt::format("{} = {} is repeated or out of order; sort the rows, and give a step as two close values",
                    variable.name, with_unit(knot, variable.unit)));
  }
  if (!key.varying_range().holds(value)) {
    throw BadInput("", fmt::format("the value is {}, and must be {}", with_unit(value, key.unit),
                                   key.varying_range().text(key.unit)));
  }
  knots.push_back(knot);
  values.push_back(value);
}

materials::Quantity::Function Table::function() const {
  if (knots.size() < 2) {
    throw BadInput("", "a table needs at least two rows; add one, or give a constant");
  }
  const auto evaluate = [table =
                             std::make_shared<const Table>(*this)](const materials::Conditions& conditions) {
    return interpolate(*table, values_of(conditions).at(static_cast<std::size_t>(table->variable.variable)));
  };
  return {.evaluate = evaluate, .variables = {variable.variable}, .knots = knots};
}

Table read_table(std::string_view text, const Key& key) {
  NumberColumns columns = read_columns(text, 2);
  if (std::ranges::is_sorted(columns.rows, std::ranges::greater{},
                             [](const auto& row) { return row.values[0]; })) {
    std::ranges::reverse(columns.rows);
  }
  std::size_t line = columns.header_line;
  try {
    Table table{.variable = variable_of(columns.headings[0], key)};
    const Conversion knot_to_si = conversion_of(columns.headings[0], table.variable.unit);
    const Conversion value_to_si = conversion_of(columns.headings[1], key.unit);
    for (const auto& row : columns.rows) {
      line = row.line;
      table.add_row(knot_to_si(row.values[0]), value_to_si(row.values[1]), key);
    }
    return table;
  } catch (const BadInput& fault) {
    throw BadInput("", fmt::format("line {}: {}", line, fault.what()));
  }
}

}  // namespace tribodamage::cases
