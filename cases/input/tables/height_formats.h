#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/import/imported.h"
#include "solver/problem/summary.h"

namespace tribodamage::cases {

class ZipArchive;

/// What a file holds. The readers here throw BadInput, and the caller names the file. They set the
/// heights last: GCC 12 destroys a nested aggregate twice if an initialiser after it throws.
struct StoredHeights {
  mesh::HeightMap map;          ///< with the heights as they are stored, and NaN for a gap
  double scale = 1;             ///< metres in a stored height of 1
  std::vector<double> markers;  ///< that stood for gaps
  std::vector<solver::Warning> warnings;
};

/// ISO 25178-72.
bool is_x3p(const ZipArchive& archive);
StoredHeights read_x3p(ZipArchive& archive);

/// ISO 25178-71 and the BCR format before it, text and binary. Text must have been decoded.
bool is_sdf(std::string_view bytes);
StoredHeights read_sdf(std::string_view bytes);

/// The .sur and .pro of MountainsMap and its makers' other programs.
bool is_digital_surf(std::string_view bytes);
StoredHeights read_digital_surf(std::string_view bytes);

/// SPIP's .asc of a map, which Gwyddion writes too, or of a profile.
bool is_spip(std::string_view bytes);
StoredHeights read_spip(std::string_view bytes);

/// The maker and format of a file of heights that is not read, or nothing. `extension` is as ".plu".
std::string_view foreign_height_format(std::string_view bytes, std::string_view extension);

// What those readers share.

/// `columns` times `rows`, refused unless each is positive and the map is within the limits.
std::size_t checked_points(std::int64_t columns, std::int64_t rows);

/// Refuses a file that has fewer than `needed` bytes left for `what`.
void require_bytes(std::string_view rest, std::size_t needed, std::string_view what);

/// All these formats are little-endian. The bytes must be there.
template <typename Number>
Number number_at(std::string_view bytes, std::size_t offset) {
  std::array<char, sizeof(Number)> copy{};
  bytes.copy(copy.data(), copy.size(), offset);
  if constexpr (std::endian::native == std::endian::big) {
    std::ranges::reverse(copy);
  }
  return std::bit_cast<Number>(copy);
}

/// Takes `count` numbers from the start of `rest`.
template <typename Number>
std::vector<double> take_binary_heights(std::string_view& rest, std::size_t count) {
  require_bytes(rest, count * sizeof(Number), "its heights");
  std::vector<double> heights(count);
  for (std::size_t i = 0; i < count; ++i) {
    heights[i] = number_at<Number>(rest, i * sizeof(Number));
  }
  rest.remove_prefix(count * sizeof(Number));
  return heights;
}

/// The same for numbers, or words for a gap, between any white space.
std::vector<double> take_text_heights(std::string_view& rest, std::size_t count);

/// Lines of "name = value", where letter case does not count.
class HeaderFields {
 public:
  explicit HeaderFields(std::string_view lines);

  [[nodiscard]] bool has(std::string_view name) const;
  /// These refuse a field that is missing, or is no such number.
  [[nodiscard]] const std::string& text(std::string_view name) const;
  [[nodiscard]] double real(std::string_view name) const;
  [[nodiscard]] std::int64_t integer(std::string_view name) const;

 private:
  std::map<std::string, std::string> fields_;
};

/// Metres in a unit that a header gives for `what`, which must be lengths.
double metres_in(std::string_view unit, std::string_view what);

}  // namespace tribodamage::cases
