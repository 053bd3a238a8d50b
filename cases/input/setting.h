#pragma once

#include <string_view>

#include "cases/input/node.h"

namespace tribodamage::cases {

/// Applies one `--set key.path=value`, and creates the tables on its way. Throws BadInput.
void apply_setting(Node& root, std::string_view setting);

}  // namespace tribodamage::cases
