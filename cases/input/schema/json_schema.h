#pragma once

#include <string>
#include <string_view>

#include "cases/input/schema/schema.h"

namespace tribodamage::cases {

/// The keys as a JSON Schema (draft 7), for editors. It accepts every valid file, and also some that the
/// program refuses: it knows neither units, nor rules between keys, nor what an included file gives.
std::string json_schema(const Schema& schema, std::string_view title);

}  // namespace tribodamage::cases
