#pragma once

#include <string>

#include "cases/input/schema/schema.h"

namespace tribodamage::cases {

/// Of a case file. Each is declared in the *_section.cc file that stores it.
const Schema& all_keys();

/// Adds to those, or replaces the one of that path: for the laws of a researcher's program.
void declare_key(Schema& keys, const Key& key);

/// The same keys as `all_keys`, to declare more while no case is being read.
Schema& extensible_keys();

/// The key reference, as Markdown.
std::string key_reference();

}  // namespace tribodamage::cases
