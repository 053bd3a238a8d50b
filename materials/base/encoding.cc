#include "materials/base/encoding.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <optional>
#include <utility>

#include <iconv.h>
#include <uchardet.h>

#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  const std::unique_ptr<void, decltype(&iconv_close)> converter(iconv_open("UTF-8", encoding), iconv_close);
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  std::size_t in_left = bytes.size();
  std::string text;
  text.reserve(bytes.size());
  std::array<char, 4096> piece{};
  while (in_left > 0) {
    char* out = piece.data();
    std::size_t out_left = piece.size();
    if (iconv(converter.get(), &in, &in_left, &out, &out_left) != 0 && errno != E2BIG) {
      return std::nullopt;
    }
    text.append(piece.data(), out);
  }
  return text;
}

/// Without a mark, UTF-16 shows by the zero byte of each ASCII character.
const char* unmarked_utf16(std::string_view bytes) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
  }
  if (8 * std::max(zeros[0], zeros[1]) <= bytes.size()) {
    return nullptr;
  }
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/// Accented letters stand beside ASCII ones, and Cyrillic letters do not. That settles a text too short for
/// uchardet's statistics, such as one unit. A wrong choice can spoil a unit's name, but never a number.
const char* code_page(std::string_view bytes) {
  bool beside_ascii = false;
  bool apart = false;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const auto byte = static_cast<unsigned char>(bytes[i]);
    if (byte >= 0xC0 && byte != 0xD7) {  // 0xD7 is the multiplication sign in Windows-1252
      const bool beside =
          (i > 0 && is_letter(bytes[i - 1])) || (i + 1 < bytes.size() && is_letter(bytes[i + 1]));
      (beside ? beside_ascii : apart) = true;
    }
  }
  bool cyrillic = apart;
  if (apart && beside_ascii) {
    const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
    uchardet_data_end(detector.get());
    const std::string_view found = uchardet_get_charset(detector.get());
    cyrillic = found == "WINDOWS-1251" || found == "MAC-CYRILLIC";
  }
  return cyrillic ? "WINDOWS-1251" : "WINDOWS-1252";
}

std::optional<std::string> to_utf8(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, const char*>, 5> marks{{{"\xEF\xBB\xBF"sv, "UTF-8"},
                                                                           {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                           {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                           {"\xFF\xFE"sv, "UTF-16LE"},
                                                                           {"\xFE\xFF"sv, "UTF-16BE"}}};
  for (const auto& [mark, encoding] : marks) {
    if (bytes.starts_with(mark)) {
      return to_utf8(bytes, encoding);
    }
  }
  if (const char* encoding = unmarked_utf16(bytes)) {
    return to_utf8(bytes, encoding);
  }
  auto text = to_utf8(bytes, "UTF-8");
  return text ? std::move(text) : to_utf8(bytes, code_page(bytes));
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw BadInput("", "it is a workbook or an archive, and not text; save the sheet as CSV, or unpack it");
  }
  auto text = to_utf8(bytes);
  if (!text || text->find('\0') != std::string::npos) {
    throw BadInput("",
                   "it is not text in UTF-8, UTF-16, Windows-1251 or Windows-1252; save it as UTF-8 text");
  }
  if (text->ends_with('\x1A')) {  // the end-of-file mark of DOS
    text->pop_back();
  }
  return replaced(*text, {{"\uFEFF", ""}, {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}});
}

}  // namespace tribodamage
