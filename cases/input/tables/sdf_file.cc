#include <algorithm>
#include <cstdint>
#include <limits>
#include <string>

#include <fmt/core.h>

#include "cases/input/tables/height_formats.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

void refuse_packed_sdf(bool is_compressed, bool has_checksums) {
  if (is_compressed || has_checksums) {
    throw BadInput("", "it is an SDF file with compression or checksums; export it without them");
  }
}

/// A point that was not measured has the least value of a signed type, or the greatest of an unsigned one.
template <typename Number>
std::vector<double> sdf_heights(std::string_view bytes, std::size_t points) {
  using Range = std::numeric_limits<Number>;
  auto heights = take_binary_heights<Number>(bytes, points);
  std::ranges::replace(heights, static_cast<double>(Range::is_signed ? Range::lowest() : Range::max()),
                       std::numeric_limits<double>::quiet_NaN());
  return heights;
}

StoredHeights read_binary_sdf(std::string_view bytes) {
  constexpr std::size_t counts_at = 42;  // after the version, the maker and two dates
  const bool has_long_counts = bytes.starts_with("bISO-2");
  const std::size_t scales_at = counts_at + (has_long_counts ? 8 : 4);  // of x, y and z, and the resolution
  const std::size_t flags_at = scales_at + (4 * sizeof(double));        // compression, type, checksum
  require_bytes(bytes, flags_at + 3, "its header");
  const auto count = [&](std::size_t axis) -> std::int64_t {
    return has_long_counts ? number_at<std::uint32_t>(bytes, counts_at + (4 * axis))
                           : number_at<std::uint16_t>(bytes, counts_at + (2 * axis));
  };
  const auto scale = [&](std::size_t axis) { return number_at<double>(bytes, scales_at + (8 * axis)); };
  refuse_packed_sdf(bytes[flags_at] != 0, bytes[flags_at + 2] != 0);
  static constexpr std::array readers{
      sdf_heights<std::uint8_t>, sdf_heights<std::uint16_t>, sdf_heights<std::uint32_t>, sdf_heights<float>,
      sdf_heights<std::int8_t>,  sdf_heights<std::int16_t>,  sdf_heights<std::int32_t>,  sdf_heights<double>};
  const std::size_t type = number_at<std::uint8_t>(bytes, flags_at + 1);
  if (type >= readers.size()) {
    throw BadInput("", fmt::format("its DataType is {}, and must be from 0 to 7; export it again", type));
  }
  const std::size_t points = checked_points(count(0), count(1));
  return {.map = {.spacing_x = scale(0),
                  .spacing_y = scale(1),
                  .columns = static_cast<int>(count(0)),
                  .heights = readers.at(type)(bytes.substr(flags_at + 3), points)},
          .scale = scale(2)};
}

/// A line with a star ends the header, and another the heights.
StoredHeights read_text_sdf(std::string_view text) {
  const auto star = text.find("\n*");
  if (star == std::string_view::npos) {
    throw BadInput("", "it is cut short, as no * ends its header; export or copy it again");
  }
  const HeaderFields header(text.substr(0, star));
  refuse_packed_sdf(header.has("Compression") && header.integer("Compression") != 0,
                    header.has("CheckType") && header.integer("CheckType") != 0);
  const std::size_t points = checked_points(header.integer("NumPoints"), header.integer("NumProfiles"));
  std::string_view rest = text.substr(star + 2);
  StoredHeights stored{.map = {.spacing_x = header.real("Xscale"),
                               .spacing_y = header.integer("NumProfiles") > 1 ? header.real("Yscale") : 0,
                               .columns = static_cast<int>(header.integer("NumPoints"))},
                       .scale = header.real("Zscale")};
  stored.map.heights = take_text_heights(rest, points);
  if (rest.empty()) {
    throw BadInput("", "it is cut short, as no * ends its heights; export or copy it again");
  }
  if (!trimmed(rest).empty() && !trimmed(rest).starts_with('*')) {
    throw BadInput("",
                   fmt::format("it holds more than the {} heights that it counts; export it again", points));
  }
  return stored;
}

}  // namespace

bool is_sdf(std::string_view bytes) {
  return std::ranges::any_of(std::array{"aISO-", "bISO-", "aBCR-", "bBCR-"},
                             [&](const char* start) { return bytes.starts_with(start); });
}

StoredHeights read_sdf(std::string_view bytes) {
  return bytes.starts_with('b') ? read_binary_sdf(bytes) : read_text_sdf(bytes);
}

}  // namespace tribodamage::cases
