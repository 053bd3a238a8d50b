#include "cases/input/schema/schema.h"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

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

}  // namespace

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

}  // namespace tribodamage::cases
