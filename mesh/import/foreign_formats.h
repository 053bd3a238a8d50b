#pragma once

#include <filesystem>
#include <string_view>

namespace tribodamage::mesh {

// Formats of the field that are not read. These throw BadInput with the format's name and the way to convert
// it.

/// `head` is the start of the file. `text` is the same in lower case, without spaces, and with a line end
/// before every line.
void refuse_foreign_content(const std::filesystem::path& file, std::string_view head, std::string_view text);

/// For a file whose content is of no known format.
void refuse_foreign_extension(const std::filesystem::path& file);

}  // namespace tribodamage::mesh
