#include "cases/input/sections/case_keys.h"

#include <algorithm>

#include "cases/input/sections/own_laws.h"
#include "cases/input/sections/sections.h"
#include "cases/input/sections/sweep_keys.h"

namespace tribodamage::cases {
namespace {

constexpr std::string_view introduction = R"(# Keys of a case file

This page is the output of `tribodamage keys`. [Case files](case-files.md) explains units, formulas and tables.
A key with variables also takes a formula or a table of them. A key with no default is optional, unless its
description says when it is required.
)";

Schema& case_keys() {
  static Schema keys = [] {
    std::vector<Key> all;
    for (const auto part : {model_keys(), material_keys(), body_keys(), part_keys(), surface_keys(),
                            contact_keys(), motion_keys(), duty_keys(), heat_keys(), boundary_keys(),
                            damage_keys(), run_keys(), sweep_keys()}) {
      all.insert(all.end(), part.begin(), part.end());
    }
    declare_table_laws(all);
    return all;
  }();
  return keys;
}

}  // namespace

const Schema& all_keys() {
  return case_keys();
}

Schema& extensible_keys() {
  return case_keys();
}

void declare_key(Schema& keys, const Key& key) {
  const auto known = std::ranges::find(keys, key.path, &Key::path);
  (known == keys.end() ? keys.emplace_back() : *known) = key;
}

std::string key_reference() {
  const std::string page = std::string(introduction) + key_tables(all_keys());
  return page;
}

}  // namespace tribodamage::cases
