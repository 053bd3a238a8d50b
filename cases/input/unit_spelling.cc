#include "cases/input/unit_spelling.h"

#include <map>

#include <fmt/core.h>

#include "cases/input/text.h"
#include "cases/input/typed_number.h"

namespace tribodamage::cases {
namespace {

using Spellings = std::map<std::string_view, std::string_view>;

/// Names that UDUNITS lacks, or reads as something else: its C is the coulomb and its mph a milliphot.
/// Its electronvolt is that of 1986. "mpa" is left out, as it could be mPa or MPa.
const Spellings& latin_names() {
  static const Spellings names{{"C", "degC"},
                               {"F", "degF"},
                               {"Nm", "N m"},
                               {"kNm", "kN m"},
                               {"Nmm", "N mm"},
                               {"Mpa", "MPa"},
                               {"MPA", "MPa"},
                               {"Gpa", "GPa"},
                               {"GPA", "GPa"},
                               {"KPa", "kPa"},
                               {"Kpa", "kPa"},
                               {"KN", "kN"},
                               {"KJ", "kJ"},
                               {"Kg", "kg"},
                               {"KW", "kW"},
                               {"S", "s"},
                               {"H", "h"},
                               {"M", "m"},
                               {"MM", "mm"},
                               {"MS", "ms"},
                               {"UM", "um"},
                               {"n", "N"},
                               {"kn", "kN"},
                               {"pa", "Pa"},
                               {"kpa", "kPa"},
                               {"gpa", "GPa"},
                               {"k", "K"},
                               {"mph", "mile/h"},
                               {"kph", "km/h"},
                               {"mins", "min"},
                               {"hrs", "h"},
                               {"thou", "mil"},
                               {"atom", "1"},
                               {"molecule", "1"},
                               {"eV", "1.602176634e-19 J"},
                               {"meV", "1.602176634e-22 J"}};
  return names;
}

/// Russian and Ukrainian. "год" is left out: it is a year in one and an hour in the other.
std::string from_cyrillic(std::string_view name) {
  static const Spellings prefixes{{"", ""},   {"н", "n"}, {"мк", "u"}, {"м", "m"},
                                  {"с", "c"}, {"к", "k"}, {"М", "M"},  {"Г", "G"}};
  static const Spellings units{{"м", "m"},   {"с", "s"},  {"сек", "s"},    {"мин", "min"}, {"хв", "min"},
                               {"ч", "h"},   {"г", "g"},  {"Н", "N"},      {"Нм", "Nm"},   {"гс", "gf"},
                               {"Па", "Pa"}, {"Дж", "J"}, {"кал", "cal"},  {"эВ", "eV"},   {"еВ", "eV"},
                               {"Вт", "W"},  {"К", "K"},  {"моль", "mol"}, {"Гц", "Hz"}};
  for (const auto& [prefix, latin] : prefixes) {
    const auto unit = name.starts_with(prefix) ? units.find(name.substr(prefix.size())) : units.end();
    if (unit != units.end()) {
      return fmt::format("{}{}", latin, unit->second);
    }
  }
  return std::string(name);
}

}  // namespace

std::string plain_unit_signs(std::string_view unit) {
  const std::string signs = replaced(plain_exponents(plain_typography(unit)), {{"**", "^"},
                                                                               {"·", "*"},
                                                                               {"⋅", "*"},
                                                                               {"∙", "*"},
                                                                               {"•", "*"},
                                                                               {"×", "*"},
                                                                               {"º", "°"},
                                                                               {"˚", "°"},
                                                                               {"℃", "°C"},
                                                                               {"℉", "°F"},
                                                                               {"degrees ", "°"},
                                                                               {"deg ", "°"},
                                                                               {" per ", "/"},
                                                                               {"\t", " "},
                                                                               {"µ", "u"},
                                                                               {"μ", "u"}});
  // The second С is Cyrillic.
  return replaced(replaced(signs, {{"° ", "°"}}),
                  {{"°C", " degC"}, {"°С", " degC"}, {"°F", " degF"}, {"°K", " K"}, {"°R", " degR"}});
}

std::string udunits_spelling(std::string_view name, UnitContext context) {
  std::string latin = from_cyrillic(name);
  if (const auto known = latin_names().find(latin); known != latin_names().end()) {
    return std::string(known->second);
  }
  if (context.molar && (latin == "cal" || latin == "kcal")) {
    return latin == "cal" ? "4.184 J" : "4184 J";
  }
  if (context.in_denominator &&
      (latin == "mK" || latin == "cmK" || latin == "mmK" || latin == "kgK" || latin == "gK")) {
    return fmt::format("{} K", latin.substr(0, latin.size() - 1));
  }
  return latin;
}

}  // namespace tribodamage::cases
