#pragma once

#include <string_view>

#include "cases/input/node.h"
#include "cases/input/schema.h"

namespace tribodamage::cases {

/// Applies one `--set key.path=value`, and creates the tables on its way. Throws BadInput.
void apply_setting(Node& root, std::string_view setting, const Schema& schema);

}  // namespace tribodamage::cases
