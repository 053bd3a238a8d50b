#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace tribodamage::cases {

inline constexpr std::size_t max_file_mebibytes = 16;

/// The one way in for text that people type or save. Returns UTF-8 with "\n" line ends, or throws BadInput.
std::string read_text_file(const std::filesystem::path& file);

/// Takes UTF-8, UTF-16, Windows-1251 and Windows-1252, with any line ends, and UTF-32 with a byte-order mark.
std::string decode_text(std::string_view bytes);

}  // namespace tribodamage::cases
