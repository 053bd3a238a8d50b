#pragma once

#include <string>
#include <string_view>

namespace tribodamage {

/// The one way in for text that people type or save. It takes UTF-8, UTF-16, Windows-1251 and Windows-1252,
/// with any line ends, and UTF-32 with a byte-order mark. Returns UTF-8 with "\n", or throws BadInput.
std::string decode_text(std::string_view bytes);

}  // namespace tribodamage
