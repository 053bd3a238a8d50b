#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "materials/base/failure.h"
#include "materials/base/limits.h"

namespace tribodamage::mesh {

/// Throws BadInput with "FILE: message", or "FILE:LINE: message".
[[noreturn]] void refuse_file(const std::filesystem::path& file, std::string_view message,
                              std::size_t line = 0);

/// Runs `work`, and puts the file's name before its refusal.
template <typename Work>
auto naming(const std::filesystem::path& file, const Work& work) {
  try {
    return work();
  } catch (const BadInput& fault) {
    refuse_file(file, fault.what());
  }
}

/// All of a regular file, or its start.
std::string read_bytes(const std::filesystem::path& file, const Limit& limit = limits::mesh_file);
std::string read_start(const std::filesystem::path& file, std::size_t most);

/// The `bytes` of `file` as UTF-8 with "\n" line ends.
std::string as_text(const std::filesystem::path& file, std::string bytes);

/// All of `text` as a number that a program wrote: Fortran's "1.5D+3" too, and "nan".
std::optional<double> to_real(std::string_view text);
/// The same, and with the exponent's letter left out, as Fortran allows in input: "1.5-3".
std::optional<double> to_fortran_real(std::string_view text);
std::optional<std::int64_t> to_integer(std::string_view text);

/// Walks through a file of lines, words and binary numbers. Reading past the end is refused.
class Scanner {
 public:
  /// Text is decoded. In a binary file a fault is placed by its byte, not its line.
  Scanner(std::filesystem::path file, std::string bytes, bool is_binary);

  [[noreturn]] void refuse(std::string_view message) const;

  /// Whether only white space is left.
  [[nodiscard]] bool at_end() const;
  /// The rest of the line, without trailing white space.
  std::string_view line();
  std::string_view word();
  [[nodiscard]] std::int64_t integer(std::string_view text) const;
  [[nodiscard]] double real(std::string_view text) const;

  /// A header's count, refused if the rest of the file is too short for that many items.
  [[nodiscard]] std::size_t count(std::int64_t claimed, std::size_t least_bytes_each,
                                  std::string_view items) const;

  /// Goes to just after the next `mark`.
  void skip_past(std::string_view mark);

  void swap_byte_order() { swapped_ = true; }

  template <typename Number>
  Number binary() {
    std::array<char, sizeof(Number)> bytes{};
    std::ranges::copy(take(bytes.size()), bytes.begin());
    if (swapped_) {
      std::ranges::reverse(bytes);
    }
    return std::bit_cast<Number>(bytes);
  }

 private:
  std::string_view take(std::size_t size);

  std::filesystem::path file_;
  std::string bytes_;
  bool is_binary_;
  bool swapped_ = false;
  std::size_t next_ = 0;
  std::size_t last_ = 0;  ///< where the item last read starts
};

}  // namespace tribodamage::mesh
