#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cases/input/keys/key.h"

namespace tribodamage::cases {

/// Every key of one kind of file.
using Schema = std::vector<Key>;

/// Of a case file. Each is declared in the *_section.cc file that stores it.
const Schema& all_keys();

/// Adds to those, or replaces the one of that path: for the laws of a researcher's program.
void declare_key(const Key& key);

/// By its declared path, "bodies.NAME.radius". Null if there is none.
const Key* find_key(std::string_view path, const Schema& schema = all_keys());

/// The keys of one table, by its declared path.
std::vector<const Key*> keys_in(std::string_view table, const Schema& schema = all_keys());

/// The key reference, as Markdown.
std::string key_reference();

/// Its tables, for any schema.
std::string key_tables(const Schema& schema);

}  // namespace tribodamage::cases
