#pragma once

#include <array>
#include <set>
#include <string>
#include <string_view>

#include "materials/base/quantity.h"

namespace tribodamage::cases {

/// What a formula or a table may depend on.
struct VariableName {
  materials::Variable variable;
  std::string_view name;
  std::string_view long_name;  ///< also accepted in a table's header
  std::string_view unit;
};

/// In the order of materials::Variable.
inline constexpr std::array<VariableName, 10> variable_names{{
    {.variable = materials::Variable::time, .name = "t", .long_name = "time", .unit = "s"},
    {.variable = materials::Variable::cycle, .name = "cycle", .long_name = "cycles", .unit = ""},
    {.variable = materials::Variable::cycle_time,
     .name = "cycle_time",
     .long_name = "cycle time",
     .unit = "s"},
    {.variable = materials::Variable::x, .name = "x", .long_name = "x", .unit = "m"},
    {.variable = materials::Variable::y, .name = "y", .long_name = "y", .unit = "m"},
    {.variable = materials::Variable::z, .name = "z", .long_name = "z", .unit = "m"},
    {.variable = materials::Variable::temperature, .name = "T", .long_name = "temperature", .unit = "K"},
    {.variable = materials::Variable::pressure, .name = "p", .long_name = "pressure", .unit = "Pa"},
    {.variable = materials::Variable::speed, .name = "v", .long_name = "speed", .unit = "m/s"},
    {.variable = materials::Variable::wear_depth,
     .name = "wear_depth",
     .long_name = "wear depth",
     .unit = "m"},
}};

using VariableValues = std::array<double, variable_names.size()>;

/// In the order of `variable_names`.
VariableValues values_of(const materials::Conditions& conditions);

/// Throws BadInput unless `name` is in `allowed`, a list such as "t cycle x".
const VariableName& allowed_variable(std::string_view name, std::string_view allowed);

/// "t = 2 s, x = 0.001 m".
std::string describe(const materials::Conditions& conditions, const std::set<materials::Variable>& variables);

/// "2 s", or "2" for a pure number.
std::string with_unit(double value, std::string_view unit);

}  // namespace tribodamage::cases
