#include <algorithm>
#include <cstdint>
#include <limits>
#include <string>

#include <fmt/core.h>
#include <zlib.h>

#include "cases/input/tables/height_formats.h"
#include "materials/base/encoding.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

/// Where the header holds each field, in bytes. A field of each axis comes three times, for x, y and z.
namespace surf {

constexpr std::size_t byte_order = 12;
constexpr std::size_t object_type = 18;
constexpr std::size_t has_gaps = 86;
constexpr std::size_t bits = 98;
constexpr std::size_t lowest = 100;
constexpr std::size_t columns = 108;
constexpr std::size_t rows = 112;
constexpr std::size_t steps = 120;
constexpr std::size_t step_units = 180;
constexpr std::size_t unit_size = 16;
constexpr std::size_t inversion = 290;
constexpr std::size_t comment_size = 334;
constexpr std::size_t private_size = 336;
constexpr std::size_t header_size = 512;

/// A profile, a surface, and surfaces that have an image after them.
constexpr std::array types_with_heights{1, 2, 11, 13, 16};

}  // namespace surf

double surf_step(std::string_view header, std::size_t axis) {
  const std::string_view unit = header.substr(surf::step_units + (surf::unit_size * axis), surf::unit_size);
  return number_at<float>(header, surf::steps + (4 * axis)) *
         metres_in(trimmed(decode_text(unit.substr(0, unit.find('\0')))),
                   axis == 2 ? "heights" : "positions");
}

/// A count of zlib streams, the unpacked and the packed size of each, and then the streams.
std::string surf_unpacked(std::string_view rest, std::size_t size) {
  require_bytes(rest, 4, "its list of streams");
  const std::size_t streams = number_at<std::uint32_t>(rest, 0);
  require_bytes(rest, 4 + (8 * streams), "its list of streams");
  const std::string_view list = rest.substr(4, 8 * streams);
  rest.remove_prefix(4 + list.size());
  std::string bytes(size, '\0');
  std::size_t done = 0;
  for (std::size_t stream = 0; stream < streams; ++stream) {
    const std::size_t packed = number_at<std::uint32_t>(list, (8 * stream) + 4);
    require_bytes(rest, packed, "its compressed heights");
    uLongf length = size - done;
    if (uncompress(reinterpret_cast<Bytef*>(bytes.data() + done), &length,
                   reinterpret_cast<const Bytef*>(rest.data()), packed) != Z_OK) {
      throw BadInput("", "its compressed heights are damaged; export or copy it again");
    }
    done += length;
    rest.remove_prefix(packed);
  }
  bytes.resize(done);
  return bytes;
}

/// 1 turns the heights over. 2 and 3 also mirror the map, along x and along y.
void surf_invert(StoredHeights& stored, int inversion) {
  auto& heights = stored.map.heights;
  if (inversion == 3) {
    std::ranges::reverse(heights);
  }
  for (auto row = heights.begin(); inversion > 1 && row != heights.end(); row += stored.map.columns) {
    std::reverse(row, row + stored.map.columns);
  }
  stored.scale = -stored.scale;
  stored.warnings.push_back({.code = "heights_inverted",
                             .message = "its header marks the heights as inverted, so they are turned over. "
                                        "Check that the peaks point outward."});
}

}  // namespace

bool is_digital_surf(std::string_view bytes) {
  return bytes.starts_with("DIGITAL SURF") || bytes.starts_with("DSCOMPRESSED");
}

StoredHeights read_digital_surf(std::string_view bytes) {
  require_bytes(bytes, surf::header_size, "its header");
  const auto word = [&](std::size_t offset) -> int { return number_at<std::uint16_t>(bytes, offset); };
  if (word(surf::byte_order) != 0) {
    throw BadInput(
        "",
        "it is a Digital Surf file in the Macintosh's order of bytes; save it again, or export it as X3P");
  }
  if (std::ranges::count(surf::types_with_heights, word(surf::object_type)) == 0) {
    throw BadInput("", fmt::format("it is a Digital Surf file of type {}, such as a series, an image or a "
                                   "spectrum; extract one surface or profile, and save that",
                                   word(surf::object_type)));
  }
  const int bits = word(surf::bits);
  if (bits != 16 && bits != 32) {
    throw BadInput("",
                   fmt::format("its heights have {} bits, and must have 16 or 32; export it again", bits));
  }
  const auto columns = number_at<std::int32_t>(bytes, surf::columns);
  const auto rows = number_at<std::int32_t>(bytes, surf::rows);
  const std::size_t points = checked_points(columns, rows);
  const std::size_t start = surf::header_size + word(surf::comment_size) + word(surf::private_size);
  require_bytes(bytes, start, "its header");
  const bool is_compressed = bytes.starts_with("DSCOMPRESSED");
  const std::string unpacked = is_compressed ? surf_unpacked(bytes.substr(start), points * bits / 8) : "";
  std::string_view rest = is_compressed ? unpacked : bytes.substr(start);
  StoredHeights stored{.map = {.spacing_x = surf_step(bytes, 0),
                               .spacing_y = rows > 1 ? surf_step(bytes, 1) : 0,
                               .columns = columns},
                       .scale = surf_step(bytes, 2)};
  stored.map.heights = bits == 16 ? take_binary_heights<std::int16_t>(rest, points)
                                  : take_binary_heights<std::int32_t>(rest, points);
  if (word(surf::has_gaps) == 1) {
    std::ranges::replace(stored.map.heights, number_at<std::int32_t>(bytes, surf::lowest) - 2.0,
                         std::numeric_limits<double>::quiet_NaN());
  }
  if (const int inversion = word(surf::inversion); inversion >= 1 && inversion <= 3) {
    surf_invert(stored, inversion);
  }
  return stored;
}

}  // namespace tribodamage::cases
