#pragma once

#include <optional>
#include <string_view>

#include "cases/input/toml/node.h"

namespace tribodamage::cases {

/// Throws BadInput, with a message that starts "FILE:LINE: ".
Node parse_toml(std::string_view text, std::string_view file);

/// One TOML value, with no line, or nothing if `text` is not one.
std::optional<Node> parse_toml_value(std::string_view text);

}  // namespace tribodamage::cases
