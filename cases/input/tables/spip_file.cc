#include <limits>

#include <fmt/core.h>

#include "cases/input/tables/height_formats.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {

bool is_spip(std::string_view bytes) {
  return bytes.starts_with("# File Format = ASCII");
}

StoredHeights read_spip(std::string_view bytes) {
  constexpr double nanometre = 1e-9;
  constexpr std::string_view mark = "# Start of Data:";
  const auto start = bytes.find(mark);
  if (start == std::string_view::npos) {
    throw BadInput("", fmt::format(R"(it is cut short, as it lacks "{}"; export or copy it again)", mark));
  }
  const HeaderFields header(bytes.substr(0, start));
  const std::size_t points = checked_points(header.integer("x-pixels"), header.integer("y-pixels"));
  std::string_view rest = bytes.substr(start + mark.size());
  StoredHeights stored{.map = {.spacing_x = nanometre * header.real("x-length") / header.real("x-pixels"),
                               .spacing_y = nanometre * header.real("y-length") / header.real("y-pixels"),
                               .columns = static_cast<int>(header.integer("x-pixels"))},
                       .scale = header.has("z-unit") ? metres_in(header.text("z-unit"), "heights")
                                                     : nanometre * header.real("Bit2nm")};
  stored.map.heights = take_text_heights(rest, points);
  if (header.has("voidpixels") && header.integer("voidpixels") != 0) {
    const std::vector<double> is_void = take_text_heights(rest, points);
    for (std::size_t i = 0; i < points; ++i) {
      stored.map.heights[i] =
          is_void[i] == 0 ? stored.map.heights[i] : std::numeric_limits<double>::quiet_NaN();
    }
  } else if (!trimmed(rest).empty() && !trimmed(rest).starts_with('#')) {
    throw BadInput("",
                   fmt::format("it holds more than the {} heights that it counts; export it again", points));
  }
  return stored;
}

}  // namespace tribodamage::cases
