#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cases/input/keys/key.h"

namespace tribodamage::cases {

/// Every key of one kind of file.
using Schema = std::vector<Key>;

/// By its declared path, "bodies.NAME.radius". Null if there is none.
const Key* find_key(std::string_view path, const Schema& schema);

/// The keys of one table, by its declared path.
std::vector<const Key*> keys_in(std::string_view table, const Schema& schema);

/// The tables of a schema's key reference, as Markdown.
std::string key_tables(const Schema& schema);

}  // namespace tribodamage::cases
