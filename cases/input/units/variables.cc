#include "cases/input/units/variables.h"

#include <algorithm>
#include <cstddef>
#include <vector>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"

namespace tribodamage::cases {

VariableValues values_of(const materials::Conditions& conditions) {
  const auto [x, y, z] = conditions.position;
  return {conditions.time,     conditions.cycle, conditions.cycle_time, x, y, z, conditions.temperature,
          conditions.pressure, conditions.speed, conditions.wear_depth};
}

const VariableName& allowed_variable(std::string_view name, std::string_view allowed) {
  const auto names = words(allowed);
  const auto* known = std::ranges::find(variable_names, name, &VariableName::name);
  if (known == variable_names.end()) {
    const auto* meant = std::ranges::find(variable_names, lower_case(name), &VariableName::long_name);
    throw BadInput("", fmt::format("there is no variable {}; {}", abridged(name),
                                   suggestion(meant == variable_names.end() ? name : meant->name, names)));
  }
  if (std::ranges::find(names, name) == names.end()) {
    throw BadInput("", fmt::format("this key cannot depend on {}; use {}", name, listed(names)));
  }
  return *known;
}

std::string describe(const materials::Conditions& conditions,
                     const std::set<materials::Variable>& variables) {
  const auto values = values_of(conditions);
  std::vector<std::string> parts;
  for (const auto variable : variables) {
    const auto index = static_cast<std::size_t>(variable);
    const auto& known = variable_names.at(index);
    parts.push_back(fmt::format("{} = {}", known.name, with_unit(values.at(index), known.unit)));
  }
  return listed(parts, "and");
}

std::string with_unit(double value, std::string_view unit) {
  return fmt::format("{:.10g}{}{}", value, unit.empty() ? "" : " ", unit);
}

}  // namespace tribodamage::cases
