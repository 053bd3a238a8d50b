#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cases/input/key.h"

namespace tribodamage::cases {

/// Every key of the format. Each is declared in the *_section.cc file that stores it.
const std::vector<Key>& all_keys();

/// By its declared path, "bodies.NAME.radius". Null if there is none.
const Key* find_key(std::string_view path);

/// The keys of one table, by its declared path.
std::vector<const Key*> keys_in(std::string_view table);

/// The key reference, as Markdown.
std::string key_reference();

}  // namespace tribodamage::cases
