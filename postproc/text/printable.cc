#include "postproc/text/printable.h"

#include <iterator>

#include <utf8.h>

namespace tribodamage::postproc {
namespace {

constexpr char32_t replacement = 0xFFFD;

/// C0, DEL and C1, and the marks that break lines or reorder the text after them.
bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

std::string valid_utf8(std::string_view text) {
  // utf8cpp throws on a sequence that the end cuts short, so the text gets one more character.
  const std::string padded = std::string(text) + ' ';
  std::string valid;
  utf8::replace_invalid(padded.begin(), padded.end(), std::back_inserter(valid), replacement);
  valid.pop_back();
  return valid;
}

std::string printable(std::string_view text) {
  const std::string valid = valid_utf8(text);
  std::string shown;
  for (auto next = valid.begin(); next != valid.end();) {
    const char32_t code = utf8::next(next, valid.end());
    if (code == U'\t' || code == U'\n' || code == U'\r') {
      shown += ' ';
    } else {
      utf8::append(is_control(code) ? replacement : code, std::back_inserter(shown));
    }
  }
  return shown;
}

}  // namespace tribodamage::postproc
