#include "cases/input/schema/values.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/table.h"
#include "cases/input/tables/workbook.h"
#include "cases/input/units/formula.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

using materials::Quantity;
using Type = Node::Type;

void expect(bool holds, const Key& key) {
  if (!holds) {
    throw BadInput("", fmt::format("it must be {}", key.expected()));
  }
}

double in_range(double value, const Key& key) {
  if (!key.range.holds(value)) {
    const std::string is = key.unit.empty() ? "" : fmt::format("is {}, and ", with_unit(value, key.unit));
    throw BadInput("", fmt::format("it {}must be {}", is, key.range.text(key.unit)));
  }
  return value;
}

Table table_from_file(const std::string& file, const Key& key, const std::filesystem::path& folder) {
  try {
    return read_table(read_table_file(folder / file), key);
  } catch (const BadInput& fault) {
    throw BadInput("", fmt::format("{}: {}", (folder / abridged(file)).string(), fault.what()));
  }
}

Table table_from_rows(const std::string& variable, const Node& rows, const Key& key) {
  Table table{.variable = allowed_variable(variable, key.variables)};
  for (const auto& row : rows.children) {
    if (row.type != Type::array || row.children.size() != 2 || row.children.front().type != Type::number ||
        row.children.back().type != Type::number) {
      throw BadInput("", "each row must be two numbers in SI, as in rows = [[0, 100], [60, 250]]");
    }
    table.add_row(row.children.front().number, row.children.back().number, key);
  }
  return table;
}

std::list<Node> nodes_of(const Table& table) {
  Node rows{.type = Type::array, .name = "rows"};
  for (std::size_t i = 0; i < table.knots.size(); ++i) {
    rows.children.push_back(
        {.type = Type::array,
         .children = {number_node("", table.knots[i]), number_node("", table.values[i])}});
  }
  return {text_node("variable", std::string(table.variable.name)), std::move(rows)};
}

Quantity::Function function_of(Node& node, const Key& key, const std::filesystem::path& folder) {
  const auto member = [&](std::string_view name, Type type, std::size_t members) -> const Node* {
    const Node* found = node.find(name);
    return found != nullptr && found->type == type && node.children.size() == members ? found : nullptr;
  };
  if (const Node* formula = member("formula", Type::text, 1)) {
    return compile_formula(formula->text, key.variables);
  }
  if (const Node* file = member("table", Type::text, 1)) {
    const Table table = table_from_file(file->text, key, folder);
    node.children = nodes_of(table);
    return table.function();
  }
  const Node* variable = member("variable", Type::text, 2);
  if (const Node* rows = member("rows", Type::array, 2); rows != nullptr && variable != nullptr) {
    return table_from_rows(variable->text, *rows, key).function();
  }
  const auto known = words("formula table variable rows");
  for (const auto& child : node.children) {
    if (std::ranges::find(known, child.name) == known.end()) {
      throw BadInput(
          "", fmt::format("{} is not known here; {}", abridged(child.name), suggestion(child.name, known)));
    }
  }
  throw BadInput(
      "",
      R"(it must be just one of { formula = "…" }, { table = "file.csv" } and { variable = "t", rows = […] })");
}

}  // namespace

double number_of(const Node& node, const Key& key) {
  if (node.type == Type::table) {
    throw BadInput("",
                   fmt::format("a formula or a table for this key is not supported by this version; give {}",
                               key.expected()));
  }
  if (key.unit.empty()) {
    if (node.type == Type::text) {
      throw BadInput("", fmt::format("it must be {}, with no quotes or unit{}", key.expected(),
                                     key.kind == Kind::whole ? "" : ", and a decimal point"));
    }
    expect(node.type == Type::number && (key.kind != Kind::whole || node.number == std::floor(node.number)),
           key);
    return in_range(node.number, key);
  }
  if (node.type == Type::number) {
    throw BadInput(
        "",
        fmt::format(
            R"(it has no unit; write the number and its unit in quotes, as "{} UNIT", with {} or another of that dimension)",
            node.text, key.unit));
  }
  expect(node.type == Type::text, key);
  return in_range(in_si(node.text, key.unit, key.or_per_atom), key);
}

std::vector<double> numbers_of(const Node& node, const Key& key) {
  expect(node.type == Type::array, key);
  std::vector<double> numbers;
  for (const auto& element : node.children) {
    numbers.push_back(number_of(element, key));
  }
  return numbers;
}

bool flag_of(const Node& node, const Key& key) {
  expect(node.type == Type::flag, key);

  return node.text == "true";
}

std::string text_of(const Node& node, const Key& key) {
  expect(node.type == Type::text, key);
  return node.text;
}

std::vector<std::string> texts_of(const Node& node, const Key& key) {
  expect(node.type == Type::array, key);
  std::vector<std::string> texts;
  for (const auto& element : node.children) {
    texts.push_back(text_of(element, key));
  }
  return texts;
}

std::vector<std::string> names_of(const Node& node, const Key& key) {
  return key.kind == Kind::names && !node.children.empty() ? texts_of(node, key)
                                                           : std::vector{text_of(node, key)};
}

std::size_t choice_of(const Node& node, const Key& key) {
  const std::string typed = text_of(node, key);
  const auto choices = words(key.choices);
  if (const auto found = std::ranges::find(choices, typed); found != choices.end()) {
    return found - choices.begin();
  }

  throw BadInput("", fmt::format("there is no such choice; {}", suggestion(typed, choices)));
}

std::vector<std::size_t> choices_of(const Node& node, const Key& key) {
  expect(node.type == Type::array && !node.children.empty(), key);
  std::vector<std::size_t> indices;
  for (const auto& element : node.children) {
    indices.push_back(choice_of(element, key));
    if (std::ranges::count(indices, indices.back()) > 1) {
      throw BadInput("", fmt::format("it names {} twice; name each once", element.text));
    }
  }
  return indices;
}

Quantity quantity_of(Node& node, const Key& key, const std::string& path,
                     const std::filesystem::path& folder) {
  if (node.type != Type::table) {
    return number_of(node, key);
  }
  Quantity::Function function = function_of(node, key, folder);
  if (function.variables.empty()) {
    return in_range(function.evaluate({}), key);
  }
  function.key = path;
  function.evaluate = [unchecked = function, range = key.varying_range(),
                       unit = key.unit](const materials::Conditions& conditions) {
    const double value = unchecked.evaluate(conditions);
    if (!range.holds(value)) {
      throw BadInput(
          unchecked.key,
          fmt::format("it gives {} at {}, and must be {}; correct it, or bound it with min and max",
                      std::isnan(value) ? "no number" : with_unit(value, unit),
                      describe(conditions, unchecked.variables), range.text(unit)));
    }
    return value;
  };
  return Quantity(std::move(function));
}

}  // namespace tribodamage::cases
