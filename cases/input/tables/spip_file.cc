#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "cases/input/tables/height_formats.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

/// SPIP writes "nm" or "[nm]".
double spip_unit(std::string_view unit, std::string_view what) {
  return metres_in(trimmed(replaced(unit, {{"[", ""}, {"]", ""}})), what);
}

void skip_spip_comments(std::string_view& rest) {
  for (std::string_view next = rest; !next.empty(); rest = next) {
    if (const std::string_view line = trimmed(take_line(next)); !line.empty() && !line.starts_with('#')) {
      return;
    }
  }
}

std::vector<double> take_spip_numbers(std::string_view& rest, std::size_t count) {
  skip_spip_comments(rest);
  return take_text_heights(rest, count);
}

void refuse_more_than(std::size_t points, std::string_view rest) {
  if (!trimmed(rest).empty() && !trimmed(rest).starts_with('#')) {
    throw BadInput("",
                   fmt::format("it holds more than the {} heights that it counts; export it again", points));
  }
}

/// The unit of an axis of a curve, from the line "# X-Axis: [mm]; Y-Axis: µm".
double spip_axis_unit(std::string_view header, std::string_view axis, std::string_view what) {
  const auto start = header.find(axis);
  if (start == std::string_view::npos) {
    throw BadInput("", fmt::format(R"(its header lacks "{}" with a unit; export it again)", axis));
  }
  header.remove_prefix(start + axis.size());
  return spip_unit(header.substr(0, header.find_first_of(";\n")), what);
}

/// A profile has a position and a height on each line.
StoredHeights read_spip_curve(std::string_view header, std::size_t points, std::string_view rest) {
  const std::vector<double> pairs = take_spip_numbers(rest, 2 * points);
  refuse_more_than(points, rest);
  const double step = (pairs[pairs.size() - 2] - pairs[0]) / (static_cast<double>(points) - 1);
  const double unit = spip_axis_unit(header, "X-Axis:", "positions");
  StoredHeights stored{
      .map = {.spacing_x = unit * step, .columns = static_cast<int>(points), .start_x = unit * pairs[0]},
      .scale = spip_axis_unit(header, "Y-Axis:", "heights")};
  for (std::size_t i = 0; i < points; ++i) {
    if (!(std::abs(pairs[2 * i] - pairs[0] - (static_cast<double>(i) * step)) < step / 3)) {
      throw BadInput("", fmt::format("its positions do not rise evenly, at point {}; remove its first line, "
                                     "and give the units, to read it as a table",
                                     i + 1));
    }
    stored.map.heights.push_back(pairs[(2 * i) + 1]);
  }
  return stored;
}

}  // namespace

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
  std::string_view rest = bytes.substr(start + mark.size());
  if (header.has("points") && !header.has("x-pixels")) {
    return read_spip_curve(bytes.substr(0, start), checked_points(header.integer("points"), 1), rest);
  }
  const std::size_t points = checked_points(header.integer("x-pixels"), header.integer("y-pixels"));
  StoredHeights stored{.map = {.spacing_x = nanometre * header.real("x-length") / header.real("x-pixels"),
                               .spacing_y = nanometre * header.real("y-length") / header.real("y-pixels"),
                               .columns = static_cast<int>(header.integer("x-pixels"))},
                       .scale = header.has("z-unit") ? spip_unit(header.text("z-unit"), "heights")
                                                     : nanometre * header.real("Bit2nm")};
  stored.map.heights = take_spip_numbers(rest, points);
  if (header.has("voidpixels") && header.integer("voidpixels") != 0) {
    const std::vector<double> is_void = take_spip_numbers(rest, points);
    for (std::size_t i = 0; i < points; ++i) {
      stored.map.heights[i] =
          is_void[i] == 0 ? stored.map.heights[i] : std::numeric_limits<double>::quiet_NaN();
    }
  } else {
    refuse_more_than(points, rest);
  }
  return stored;
}

}  // namespace tribodamage::cases
