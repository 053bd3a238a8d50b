#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "materials/base/limits.h"

// Both read only regular files. They throw BadInput, and leave it to the caller to name the file.
namespace tribodamage {

/// Refused unread if it is past the limit, or past the machine's memory.
std::string whole_file(const std::filesystem::path& file, const Limit& limit);

std::string start_of_file(const std::filesystem::path& file, std::size_t most);

}  // namespace tribodamage
