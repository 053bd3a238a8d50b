#include "mesh/import/scanner.h"

#include <charconv>
#include <memory>
#include <system_error>
#include <utility>

#include <fmt/core.h>

#include "materials/base/encoding.h"
#include "materials/base/failure.h"
#include "materials/base/file_bytes.h"
#include "materials/base/memory.h"
#include "materials/base/text.h"

namespace tribodamage::mesh {
namespace {

constexpr std::string_view white_space = " \t\r\n";
constexpr std::string_view ends_early = "the file ends too early; write or copy it again";

template <typename Number>
std::optional<Number> parse(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  Number value{};
  const char* const end = std::to_address(text.end());
  const auto read = std::from_chars(std::to_address(text.begin()), end, value);
  return read.ec == std::errc{} && read.ptr == end ? std::optional(value) : std::nullopt;
}

}  // namespace

void refuse_file(const std::filesystem::path& file, std::string_view message, std::size_t line) {
  throw BadInput("", line == 0 ? fmt::format("{}: {}", file.string(), message)
                               : fmt::format("{}:{}: {}", file.string(), line, message));
}

std::string read_bytes(const std::filesystem::path& file, const Limit& limit) {
  return naming(file, [&] { return whole_file(file, limit); });
}

std::string read_start(const std::filesystem::path& file, std::size_t most) {
  return naming(file, [&] { return start_of_file(file, most); });
}

std::string as_text(const std::filesystem::path& file, std::string bytes) {
  // Most meshes are large and plain, and decoding would take longer than reading them.
  if (std::ranges::all_of(bytes, [](char c) { return (c >= ' ' && c <= '~') || c == '\n' || c == '\t'; })) {
    return bytes;
  }
  bytes = naming(file, [&] {
    require_memory(3 * static_cast<double>(bytes.size()), "decoding it", "save it as ASCII");
    return decode_text(bytes);
  });
  return is_ascii(bytes) ? std::move(bytes) : plain_typography(bytes);
}

std::optional<double> to_real(std::string_view text) {
  const auto exponent = text.find_first_of("dD");
  return exponent == std::string_view::npos ? parse<double>(text)
                                            : parse<double>(std::string(text).replace(exponent, 1, "e"));
}

std::optional<double> to_fortran_real(std::string_view text) {
  const auto sign = text.find_last_of("+-");
  const bool lacks_letter =
      sign != std::string_view::npos && sign > 0 && (is_digit(text[sign - 1]) || text[sign - 1] == '.');
  return lacks_letter ? parse<double>(std::string(text).insert(sign, "e")) : to_real(text);
}

std::optional<std::int64_t> to_integer(std::string_view text) {
  return parse<std::int64_t>(text);
}

Scanner::Scanner(std::filesystem::path file, std::string bytes, bool is_binary)
    : file_(std::move(file)),
      bytes_(is_binary ? std::move(bytes) : as_text(file_, std::move(bytes))),
      is_binary_(is_binary) {}

void Scanner::refuse(std::string_view message) const {
  if (is_binary_) {
    refuse_file(file_, fmt::format("at byte {}: {}", last_, message));
  }
  refuse_file(file_, message, 1 + std::ranges::count(std::string_view(bytes_).substr(0, last_), '\n'));
}

bool Scanner::at_end() const {
  return bytes_.find_first_not_of(white_space, next_) == std::string::npos;
}

std::string_view Scanner::take(std::size_t size) {
  if (next_ == bytes_.size() || size > bytes_.size() - next_) {
    refuse(ends_early);
  }
  last_ = std::exchange(next_, next_ + size);
  return std::string_view(bytes_).substr(last_, size);
}

std::string_view Scanner::line() {
  const auto text = take(std::min(bytes_.find('\n', next_), bytes_.size() - 1) + 1 - next_);
  return text.substr(0, text.find_last_not_of(white_space) + 1);
}

std::string_view Scanner::word() {
  next_ = std::min(bytes_.find_first_not_of(white_space, next_), bytes_.size());
  return take(std::min(bytes_.find_first_of(white_space, next_), bytes_.size()) - next_);
}

std::int64_t Scanner::integer(std::string_view text) const {
  const auto value = to_integer(text);
  if (!value) {
    refuse(fmt::format(R"("{}" stands where a whole number should; check the counts above it, or write the )"
                       "file again",
                       abridged(text)));
  }
  return *value;
}

double Scanner::real(std::string_view text) const {
  const auto value = to_real(text);
  if (!value) {
    refuse(fmt::format(R"("{}" stands where a number should; correct it, or write the file again)",
                       abridged(text)));
  }
  return *value;
}

std::size_t Scanner::count(std::int64_t claimed, std::size_t least_bytes_each, std::string_view items) const {
  if (claimed < 0 || std::cmp_greater(claimed, (bytes_.size() - next_) / least_bytes_each)) {
    refuse(fmt::format("the header counts {} {}, which the file is too short to hold; write or copy it again",
                       claimed, items));
  }
  return claimed;
}

void Scanner::skip_past(std::string_view mark) {
  const auto found = bytes_.find(mark, next_);
  if (found == std::string::npos) {
    refuse(fmt::format("{} is missing; write or copy the file again", abridged(mark)));
  }
  next_ = found + mark.size();
}

}  // namespace tribodamage::mesh
