#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cases/input/schema/schema.h"
#include "cases/input/toml/node.h"

namespace tribodamage::cases {

/// Applies one `--set key.path=value`, and creates the tables on its way. Throws BadInput.
void apply_setting(Node& root, std::string_view setting, const Schema& schema);

/// The names and indices in the key of a setting. Throws BadInput.
std::vector<std::string> path_parts(std::string_view setting);

}  // namespace tribodamage::cases
