#include "postproc/text/escaped.h"

#include <fmt/core.h>

#include "postproc/text/printable.h"

namespace tribodamage::postproc {

std::string markup_text(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    safe += c == '&'    ? "&amp;"
            : c == '<'  ? "&lt;"
            : c == '>'  ? "&gt;"
            : c == '"'  ? "&quot;"
            : c == '\'' ? "&#39;"
                        : std::string(1, c);
    if (safe.ends_with("\xEF\xBF\xBE") || safe.ends_with("\xEF\xBF\xBF")) {
      safe.back() = '\xBD';  // XML forbids U+FFFE and U+FFFF
    }
  }
  return safe;
}

std::string csv_field(std::string_view text) {
  std::string field = printable(text);
  // Where a spreadsheet parts cells at semicolons, each starts a cell, whatever the quotes.
  for (auto end = field.find(';'); end != std::string::npos; end = field.find(';', end + 1)) {
    const auto sign = field.find_first_of("=+-@", end);
    if (sign != std::string::npos && sign == field.find_first_not_of(" \"", end + 1)) {
      field.insert(end + 1, 1, '\'');
    }
  }
  if (field.find_first_of("=+-@ ") == 0) {
    field = fmt::format("'{}", field);
  }
  if (field.find_first_of(",;\"") == std::string::npos) {
    return field;
  }
  std::string quoted = "\"";
  for (const char character : field) {
    quoted.append(character == '"' ? 2 : 1, character);
  }
  return quoted + '"';
}

}  // namespace tribodamage::postproc
