#include "cases/input/schema/schema.h"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "cases/input/sections/sections.h"
#include "cases/input/case/sweep.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

constexpr std::string_view introduction = R"(# Keys of a case file

This page is the output of `tribodamage keys`. [Case files](case-files.md) explains units, formulas and tables.
A key with variables also takes a formula or a table of them. A key with no default is optional, unless its
description says when it is required.
)";

std::string code_list(std::string_view names) {
  auto list = words(names);
  for (auto& name : list) {
    name = fmt::format("`{}`", name);
  }
  return listed(list, "and");
}

std::string table_of(std::string_view path, const Schema& schema) {
  std::string rows;
  for (const Key* key : keys_in(path, schema)) {
    if (key->holds_tables()) {
      continue;
    }
    const std::string fallback = key->fallback.empty() ? "" : fmt::format("`{}`", key->fallback);
    rows += fmt::format("| `{}` | {} | {} | {} | {} |\n", key->name(), key->expected(),
                        key->required ? "required" : fallback, code_list(key->variables), key->description);
  }
  return "\n| key | value | default | variables | description |\n|---|---|---|---|---|\n" + rows;
}

Schema& case_keys() {
  static Schema keys = [] {
    std::vector<Key> all;
    for (const auto part : {model_keys(), material_keys(), body_keys(), part_keys(), surface_keys(),
                            contact_keys(), motion_keys(), duty_keys(), heat_keys(), boundary_keys(),
                            damage_keys(), run_keys(), sweep_keys()}) {
      all.insert(all.end(), part.begin(), part.end());
    }
    return all;
  }();
  return keys;
}

}  // namespace

const Schema& all_keys() {
  return case_keys();
}

void declare_key(const Key& key) {
  const auto known = std::ranges::find(case_keys(), key.path, &Key::path);
  (known == case_keys().end() ? case_keys().emplace_back() : *known) = key;
}

const Key* find_key(std::string_view path, const Schema& schema) {
  const auto found = std::ranges::find(schema, path, &Key::path);
  return found == schema.end() ? nullptr : &*found;
}

std::vector<const Key*> keys_in(std::string_view table, const Schema& schema) {
  std::vector<const Key*> keys;
  for (const Key& key : schema) {
    if (key.parent() == table) {
      keys.push_back(&key);
    }
  }
  return keys;
}

std::string key_tables(const Schema& schema) {
  std::string tables = table_of("", schema);
  for (const Key& key : schema) {
    if (key.holds_tables()) {
      tables += fmt::format("\n## `{}`\n\n{}{}\n{}", key.header(), key.description,
                            key.required ? " Required." : "", table_of(key.inner_path(), schema));
    }
  }
  return tables;
}

std::string key_reference() {
  const std::string page = std::string(introduction) + key_tables(all_keys());
  return page;
}

}  // namespace tribodamage::cases
