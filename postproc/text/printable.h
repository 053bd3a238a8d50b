#pragma once

#include <string>
#include <string_view>

namespace tribodamage::postproc {

/// `text` with U+FFFD in place of each invalid sequence.
std::string valid_utf8(std::string_view text);

/// `text` as one line of valid UTF-8 that cannot steer a terminal: tabs and line ends become
/// spaces, and other control characters become U+FFFD.
std::string printable(std::string_view text);

}  // namespace tribodamage::postproc
