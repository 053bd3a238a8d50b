#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace tribodamage::cases {

/// The folder with README.md, docs/ and cases/ that belongs to this program, if it can be found.
std::optional<std::filesystem::path> data_folder();

/// Lists the examples if `name` is empty. Otherwise copies that one into `out`, by default ./NAME, and
/// overwrites nothing.
void init(const std::string& name, const std::optional<std::filesystem::path>& out);

}  // namespace tribodamage::cases
