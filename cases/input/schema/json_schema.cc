#include "cases/input/schema/json_schema.h"

#include <cmath>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "cases/input/toml/toml_parser.h"
#include "materials/base/text.h"
#include "materials/library/library.h"

namespace tribodamage::cases {
namespace {

using Json = nlohmann::ordered_json;

Json of_type(std::string_view type) {
  return {{"type", type}};
}

Json list_of(const Json& item) {
  return {{"type", "array"}, {"items", item}};
}

Json one_or_more(const Json& item) {
  Json list = list_of(item);
  list["minItems"] = 1;
  return {{"anyOf", Json::array({item, list})}};
}

Json choice_among(const std::vector<std::string>& names) {
  return {{"type", "string"}, {"enum", names}};
}

Json table_with(const Json& members) {
  return {{"type", "object"}, {"properties", members}, {"additionalProperties", false}};
}

Json described(Json value, std::string_view description) {
  value["description"] = description;
  return value;
}

Json bare_number(const Key& key) {
  Json number = of_type("number");
  if (key.kind == Kind::whole) {
    number["multipleOf"] = 1;  // 1e9 is whole, though TOML makes it a float
  }
  if (std::isfinite(key.range.least)) {
    number[key.range.above_least ? "exclusiveMinimum" : "minimum"] = key.range.least;
  }
  if (std::isfinite(key.range.most)) {
    number[key.range.below_most ? "exclusiveMaximum" : "maximum"] = key.range.most;
  }
  return number;
}

Json function_schema(const Key& key) {
  const std::string variables = listed(words(key.variables), "and");
  return table_with(
      {{"formula", described(of_type("string"), fmt::format("In SI, of {}.", variables))},
       {"table", described(of_type("string"), "A file of two columns with units.")},
       {"variable", described(choice_among(words(key.variables)), "That of the first column of the rows.")},
       {"rows", described(list_of(list_of(of_type("number"))), "Pairs of numbers, in SI.")}});
}

Json run_life() {
  return table_with({{"run", described(of_type("string"), "The folder of a run's results.")},
                     {"body", of_type("string")},
                     {"life", choice_among(words("hot_spot part surface_layer"))}});
}

Json quantity(const Key& key) {
  Json forms = Json::array();
  if (!key.unit.empty()) {
    forms.push_back(of_type("string"));
  }
  if (key.unit.empty() || key.or_count) {
    forms.push_back(bare_number(key));
  }
  if (!key.variables.empty()) {
    forms.push_back(function_schema(key));
  }
  if (key.or_run_life) {
    forms.push_back(run_life());
  }
  return forms.size() == 1 ? forms.front() : Json{{"anyOf", forms}};
}

Json text(const Key& key) {
  if (key.name() != "library") {
    return of_type("string");
  }
  std::vector<std::string> names;
  for (const auto& material : materials::material_library()) {
    names.emplace_back(material.name);
  }
  return choice_among(names);
}

Json table_at(std::string_view path, const Schema& schema);

Json value_of(const Key& key, const Schema& schema) {  // NOLINT(misc-no-recursion): as deep as the keys
  switch (key.kind) {
    case Kind::table:
      return table_at(key.inner_path(), schema);
    case Kind::named_tables:
      return {{"type", "object"}, {"additionalProperties", table_at(key.inner_path(), schema)}};
    case Kind::table_list:
      return list_of(table_at(key.inner_path(), schema));
    case Kind::number:
    case Kind::whole:
      return quantity(key);
    case Kind::numbers:
      return list_of(quantity(key));
    case Kind::flag:
      return of_type("boolean");
    case Kind::text:
      return text(key);
    case Kind::texts:
      return list_of(of_type("string"));
    case Kind::names:
      return one_or_more(of_type("string"));
    case Kind::choice:
      return choice_among(words(key.choices));
    case Kind::choices:
      return list_of(choice_among(words(key.choices)));
    case Kind::run_life:
      return run_life();
    default:
      return Json::object();  // a form of its own, which the program checks
  }
}

Json table_at(std::string_view path, const Schema& schema) {  // NOLINT(misc-no-recursion): likewise
  Json members = Json::object();
  for (const Key* key : keys_in(path, schema)) {
    Json& member = members[std::string(key->name())] = value_of(*key, schema);
    member["description"] = fmt::format("{}{}{}", key->description,
                                        key->holds_tables() ? "" : fmt::format(" Give {}.", key->expected()),
                                        key->required ? " Required." : "");
    if (const auto fallback = parse_toml_value(key->fallback)) {
      member["default"] =
          fallback->type == Node::Type::number ? Json(fallback->number) : Json::parse(inline_toml(*fallback));
      if (key->kind == Kind::whole) {
        member["default"] = static_cast<std::int64_t>(fallback->number);
      }
    }
  }
  return table_with(members);
}

}  // namespace

std::string json_schema(const Schema& schema, std::string_view title) {
  Json whole{{"$schema", "http://json-schema.org/draft-07/schema#"},
             {"title", title},
             {"required", Json::array({"format"})}};
  whole.update(table_at("", schema));
  return whole.dump(2) + '\n';
}

}  // namespace tribodamage::cases
