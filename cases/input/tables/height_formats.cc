#include "cases/input/tables/height_formats.h"

#include <cmath>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/table_cells.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/memory.h"
#include "materials/base/text.h"
#include "mesh/import/scanner.h"

namespace tribodamage::cases {

std::string_view foreign_height_format(std::string_view bytes, std::string_view extension) {
  using namespace std::string_view_literals;
  using Sign = std::pair<std::string_view, std::string_view>;
  static constexpr auto texts = std::to_array<Sign>({{"Zygo XYZ Data", "Zygo's .xyz"},
                                                     {"Zygo ASCII Data", "Zygo's .asc"},
                                                     {"Wyko ASCII Data", "Bruker's Wyko .asc"},
                                                     {"ISO/TC 201 SPM", "ISO 28600's .spm"}});
  static constexpr auto binaries = std::to_array<Sign>({{"GWYP", "Gwyddion's .gwy"},
                                                        {"Gwyddion Simple Field", "Gwyddion's .gsf"},
                                                        {"VK3_", "Keyence's .vk3"},
                                                        {"VK4_", "Keyence's .vk4"},
                                                        {"VK6", "Keyence's .vk6"},
                                                        {"VK7", "Keyence's .vk7"},
                                                        {"KPK", "Keyence's .zon"},
                                                        {"\x88\x1b\x03", "Zygo's MetroPro .dat"},

                                                        {"\1\0Directory"sv, "Bruker's Wyko .opd"},

                                                        {"VCA DATA", "Bruker's Dektak .opdx"},
                                                        {"\\*File list", "Bruker's Nanoscope .spm"},
                                                        {"AliconaImaging", "Alicona's .al3d"},
                                                        {"FRTM_", "FRT's .frt"},
                                                        {"Zeta-Instruments", "Zeta's .zmg"},
                                                        {"OmniSurf3D", "OmniSurf's .os3d"},
                                                        {"Binary TrueMap", "TrueMap's .tmd"},
                                                        {"WSxM file", "WSxM's .stp"},
                                                        {"[DataSet]", "Nanosurf's .nid"},
                                                        {"fileType ", "Keysight's .mi"},
                                                        {"fileformat = bcr", "SPIP's .bcr"},
                                                        {"f\0i\0l\0e\0f\0o\0r\0m\0a\0t\0"sv, "SPIP's .bcr"},

                                                        {"ISO 5436", "ISO 5436-2's .smd"},
                                                        {"\x93NUMPY", "NumPy's .npy"},
                                                        {"MATLAB ", "MATLAB's .mat"},
                                                        {"II*\0"sv, "TIFF"},
                                                        {"MM\0*"sv, "TIFF"},
                                                        {"\x89PNG", "PNG"}});
  // These start with nothing of their own, or as a common container does.
  static constexpr auto extensions = std::to_array<Sign>({{".plu", "Sensofar's .plu"},
                                                          {".plux", "Sensofar's .plux"},
                                                          {".datx", "Zygo's .datx"},
                                                          {".nms", "NanoFocus's .nms"},
                                                          {".ibw", "Igor's .ibw"},
                                                          {".oir", "Olympus's .oir"},
                                                          {".poir", "Olympus's .poir"},
                                                          {".mnt", "MountainsMap's .mnt"},
                                                          {".cag", "Keyence's .cag"},
                                                          {".lext", "Olympus's .lext"},
                                                          {".jpk", "JPK's .jpk"}});
  // A table's title may start as a binary format does.
  const bool is_binary = bytes.find('\0') != std::string_view::npos;
  for (const auto& [ending, name] : extensions) {
    if (is_binary && lower_case(extension) == ending) {
      return name;
    }
  }
  for (const auto& [start, name] : binaries) {
    if (is_binary && bytes.starts_with(start)) {
      return name;
    }
  }
  const auto* const text =
      std::ranges::find_if(texts, [&](const Sign& sign) { return bytes.starts_with(sign.first); });
  return text != texts.end() ? text->second : "";
}

std::size_t checked_points(std::int64_t columns, std::int64_t rows) {
  if (columns < 1 || rows < 1) {
    throw BadInput("", fmt::format("its header counts {} by {} points; export it again", columns, rows));
  }
  limits::height_points.enforce(std::max(columns, rows));
  limits::height_points.enforce(columns * rows);
  require_memory(4.0 * sizeof(double) * static_cast<double>(columns * rows), "reading it", "crop it");
  return columns * rows;
}

void require_bytes(std::string_view rest, std::size_t needed, std::string_view what) {
  if (rest.size() < needed) {
    throw BadInput("", fmt::format("it is cut short, with {} of the {} bytes of {}; export or copy it again",
                                   rest.size(), needed, what));
  }
}

std::vector<double> take_text_heights(std::string_view& rest, std::size_t count) {
  constexpr std::string_view spaces = " \t\n";
  std::vector<double> heights;
  while (heights.size() < count) {
    rest.remove_prefix(std::min(rest.find_first_not_of(spaces), rest.size()));
    const std::string_view word = rest.substr(0, rest.find_first_of(spaces));
    rest.remove_prefix(word.size());
    if (word.empty() || word == "*") {
      throw BadInput(
          "",
          fmt::format(
              "it is cut short, with {} of the {} numbers that its header counts; export or copy it again",
              heights.size(), count));
    }
    const auto height = mesh::to_real(word);
    if (!height && !is_gap(word)) {
      throw BadInput(
          "", fmt::format(R"(its height {}, "{}", is not a number; export it again, with decimal points)",
                          heights.size() + 1, abridged(word)));
    }
    heights.push_back(height.value_or(std::numeric_limits<double>::quiet_NaN()));
  }
  return heights;
}

HeaderFields::HeaderFields(std::string_view lines) {
  while (!lines.empty()) {
    std::string_view line = take_line(lines);
    line.remove_prefix(line.starts_with('#') ? 1 : 0);
    if (const auto equals = line.find('='); equals != std::string_view::npos) {
      fields_.emplace(lower_case(trimmed(line.substr(0, equals))), trimmed(line.substr(equals + 1)));
    }
  }
}

bool HeaderFields::has(std::string_view name) const {
  return fields_.contains(lower_case(name));
}

const std::string& HeaderFields::text(std::string_view name) const {
  if (!has(name)) {
    throw BadInput("", fmt::format("its header lacks {}; export it again", name));
  }
  return fields_.at(lower_case(name));
}

double HeaderFields::real(std::string_view name) const {
  const auto number = mesh::to_real(text(name));
  if (!number || !std::isfinite(*number)) {
    throw BadInput("", fmt::format(R"({} = "{}": it must be a number, with a decimal point)", name,
                                   abridged(text(name))));
  }
  return *number;
}

std::int64_t HeaderFields::integer(std::string_view name) const {
  const auto number = mesh::to_integer(text(name));
  if (!number) {
    throw BadInput("", fmt::format(R"({} = "{}": it must be a whole number)", name, abridged(text(name))));
  }
  return *number;
}

double metres_in(std::string_view unit, std::string_view what) {
  const auto found = is_unit(unit) ? conversion(unit, "m") : std::nullopt;
  if (!found) {
    throw BadInput(
        "", fmt::format(
                R"(its {} are in "{}", which is no length; export the channel of heights, with its units)",
                what, abridged(unit)));
  }
  return found->scale;
}

}  // namespace tribodamage::cases
