#include "cases/input/text_file.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <iterator>
#include <memory>
#include <optional>
#include <system_error>
#include <utility>

#include <fmt/core.h>
#include <iconv.h>
#include <uchardet.h>

#include "cases/input/text.h"
#include "materials/failure.h"

namespace tribodamage::cases {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  const std::unique_ptr<void, decltype(&iconv_close)> converter(iconv_open("UTF-8", encoding), iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  if (iconv(converter.get(), &in, &in_left, &out, &out_left) != 0) {
    return std::nullopt;
  }
  text.resize(text.size() - out_left);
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
      return to_utf8(std::string(bytes), encoding);
    }
  }
  if (const char* encoding = unmarked_utf16(bytes)) {
    return to_utf8(std::string(bytes), encoding);
  }
  auto text = to_utf8(std::string(bytes), "UTF-8");
  return text ? text : to_utf8(std::string(bytes), code_page(bytes));
}

}  // namespace

std::string decode_text(std::string_view bytes) {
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

std::string read_text_file(const std::filesystem::path& file) {
  std::error_code error;
  const auto status = std::filesystem::status(file, error);
  if (error) {
    throw BadInput("", fmt::format("cannot be read: {}; check the path", error.message()));
  }
  // A pipe could not be read a second time, and a device might never end.
  if (!std::filesystem::is_regular_file(status)) {
    throw BadInput("", "it is not a regular file; give the path of a saved file");
  }
  if (std::filesystem::file_size(file, error) > max_file_mebibytes << 20U) {
    throw BadInput("", fmt::format("it is larger than the limit of {} MiB; check that it is the right file",
                                   max_file_mebibytes));
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw BadInput("", fmt::format("cannot be read: {}", std::generic_category().message(errno)));
  }
  return decode_text(std::string(std::istreambuf_iterator<char>(stream), {}));
}

}  // namespace tribodamage::cases
