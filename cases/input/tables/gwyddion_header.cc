#include "cases/input/tables/gwyddion_header.h"

#include <algorithm>
#include <string>

#include <fmt/core.h>

#include "cases/input/tables/height_formats.h"
#include "cases/input/units/typed_number.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

// Gwyddion writes its labels in the user's language.
constexpr std::string_view width_labels = "width|breite|largeur|larghezza|anchura|largura|Šířka|Ширина|폭";
constexpr std::string_view height_labels = "height|höhe|hauteur|altezza|altura|výška|Высота|높이";
constexpr std::string_view lateral_labels =
    "lateral units|laterale einheiten|unités latérales|unità laterali|jednotky rozměrů|Единицы "
    "горизонтальных размеров";
constexpr std::string_view value_labels =
    "value units|unités|unità valore|jednotky hodnot|Единицы измерения|값 단위";

bool is_label(const std::string& label, std::string_view labels) {
  return std::ranges::count(split(labels, '|'), std::string_view(label)) > 0;
}

/// "24.00 µm" or "24,00 µm". Gwyddion sets off no thousands.
std::optional<double> extent_in(std::string_view text) {
  const auto number = leading_number(text);
  const auto unit = number && is_unit(number->rest) ? conversion(number->rest, "m") : std::nullopt;
  return unit ? std::optional(number->value * unit->scale) : std::nullopt;
}

}  // namespace

GwyddionHeader read_gwyddion_header(std::string_view text) {
  GwyddionHeader header;
  std::optional<std::string> value_unit;
  bool follows_positions = false;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    // A spreadsheet adds quotes and separators.
    line.remove_prefix(std::min(line.find_first_not_of(" \t,;|\""), line.size()));
    const auto colon = line.starts_with('#') ? line.find(':') : std::string_view::npos;
    if (colon == std::string_view::npos) {
      continue;
    }
    line = line.substr(0, line.find_last_not_of(" \t,;|\"") + 1);
    const std::string label = lower_case(trimmed(line.substr(1, colon - 1)));
    const std::string_view value = trimmed(line.substr(colon + 1));
    const bool is_width = is_label(label, width_labels);
    const bool is_height = is_label(label, height_labels);
    const bool is_lateral = is_label(label, lateral_labels);
    if ((is_width && header.width && header.height) || (is_lateral && header.lateral_unit)) {
      throw BadInput(
          "", "it holds several of Gwyddion's channels, one under another; export only that of the heights");
    }
    if (is_width || is_height) {
      (is_width ? header.width : header.height) = extent_in(value);
    } else if (is_lateral) {
      header.lateral_unit = metres_in(value, "positions");
    } else if (is_label(label, value_labels) ||
               (follows_positions && !value.empty() && is_unit(value) && conversion(value, "m"))) {
      value_unit = value;
    }
    follows_positions = (is_height && header.height && header.width) || is_lateral;
  }
  if (!header.width || !header.height) {
    header.width = header.height = std::nullopt;
  }
  if (value_unit && !value_unit->empty()) {
    header.value_unit = metres_in(*value_unit, "values");
  }
  return header;
}

}  // namespace tribodamage::cases
