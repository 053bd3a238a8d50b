#pragma once

#include <string>
#include <string_view>

namespace tribodamage::postproc {

/// One line that stays text in HTML or XML, between tags or in an attribute.
std::string markup_text(std::string_view text);

/// A field that a spreadsheet keeps whole and as text: quoted as in RFC 4180, and never a formula.
std::string csv_field(std::string_view text);

}  // namespace tribodamage::postproc
