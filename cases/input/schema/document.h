#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cases/input/schema/schema.h"
#include "cases/input/toml/node.h"

namespace tribodamage::cases {

/// A case or a model, joined with the files that it includes, and then changed by the `--set` values in
/// order. Throws BadInput.
Node read_document(const std::filesystem::path& file, const std::vector<std::string>& settings,
                   const Schema& schema);

/// A key that is declared but never stored would be ignored in silence. Throws std::logic_error for one.
void confirm_taken(const Node& node, const std::string& path);

}  // namespace tribodamage::cases
