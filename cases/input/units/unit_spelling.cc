#include "cases/input/units/unit_spelling.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "cases/input/units/typed_number.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

using Spellings = std::map<std::string_view, std::string_view>;

/// Names that UDUNITS lacks, or reads as something else: its C is the coulomb and its mph a milliphot.
/// Its electronvolt is that of 1986.
const Spellings& latin_names() {
  static const Spellings names{{"C", "degC"},
                               {"F", "degF"},
                               {"Nm", "N m"},
                               {"kNm", "kN m"},
                               {"Nmm", "N mm"},
                               {"mph", "mile/h"},
                               {"kph", "km/h"},
                               {"mins", "min"},
                               {"hrs", "h"},
                               {"thou", "mil"},
                               {"Msi", "Mpsi"},
                               {"atom", "1"},
                               {"molecule", "1"},
                               {"eV", "1.602176634e-19 J"},
                               {"meV", "1.602176634e-22 J"}};
  return names;
}

/// The unit that `name` is in any letter case, as in a heading in capitals, or else `name`. Where letter case
/// tells two units in use apart, as in mg and Mg or mN and MN, the name is not here.
std::string in_its_own_case(const std::string& name, UnitContext context) {
  static const auto symbols = words(
      "s ms us sec min mins h hr hrs m um mm cm km in ft mil thou mph kph g kg N kN kgf lbf Nmm kNm Pa kPa "
      "MPa GPa "
      "psi ksi kpsi Mpsi Msi bar J kJ cal kcal eV W kW Hz kHz K degC degF mol kmol");
  const std::string lower = lower_case(name);
  if (name == "NM") {
    return context.in_denominator ? "Nm" : "nm";
  }
  if (lower == "kgk" || (name == "MK" && context.in_denominator)) {
    return lower.substr(0, lower.size() - 1) + "K";
  }
  const auto found = std::ranges::find(symbols, lower, lower_case);
  return found == symbols.end() ? name : *found;
}

/// Russian and Ukrainian. "год" is left out: it is a year in one and an hour in the other.
std::string from_cyrillic(std::string_view name) {
  static const Spellings prefixes{{"", ""},   {"н", "n"}, {"мк", "u"}, {"м", "m"},
                                  {"с", "c"}, {"к", "k"}, {"М", "M"},  {"Г", "G"}};
  static const Spellings units{{"м", "m"},   {"с", "s"},  {"сек", "s"},    {"мин", "min"}, {"хв", "min"},
                               {"ч", "h"},   {"г", "g"},  {"Н", "N"},      {"Нм", "Nm"},   {"гс", "gf"},
                               {"Па", "Pa"}, {"Дж", "J"}, {"кал", "cal"},  {"эВ", "eV"},   {"еВ", "eV"},
                               {"Вт", "W"},  {"К", "K"},  {"моль", "mol"}, {"Гц", "Hz"}};
  static const Spellings capitals{{"МПА", "MPa"}, {"Мпа", "MPa"}, {"ГПА", "GPa"}, {"Гпа", "GPa"},
                                  {"КПА", "kPa"}, {"ПА", "Pa"},   {"КН", "kN"},   {"М", "m"},
                                  {"ММ", "mm"},   {"МКМ", "um"},  {"СЕК", "s"},   {"МИН", "min"},
                                  {"Ч", "h"}};
  if (const auto found = capitals.find(name); found != capitals.end()) {
    return std::string(found->second);
  }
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
                                                                               {"Deg ", "°"},
                                                                               {"DEG ", "°"},
                                                                               {" per ", "/"},
                                                                               {"\t", " "},
                                                                               {"µ", "u"},
                                                                               {"μ", "u"},
                                                                               {"ΜM", "um"}});
  // The last pair above starts with a Greek capital, and the С here is Cyrillic.
  return replaced(replaced(signs, {{"° ", "°"}}), {{"°C", " degC"},
                                                   {"°c", " degC"},
                                                   {"°f", " degF"},
                                                   {"°С", " degC"},
                                                   {"°F", " degF"},
                                                   {"°K", " K"},
                                                   {"°R", " degR"}});
}

std::string udunits_spelling(std::string_view name, UnitContext context) {
  std::string latin = from_cyrillic(name);
  if (latin == "mPa" && context.before_second) {
    return latin;
  }
  // These are units, but a slip of letter case is far likelier, and would be wrong by a factor of 10⁹ or
  // more.
  static const Spellings slips{{"Ms", "ms"},   {"Mm", "mm"},   {"Pm", "pm"},
                               {"mPa", "MPa"}, {"mpa", "MPa"}, {"mpsi", "Mpsi"}};
  if (const auto slip = slips.find(latin); slip != slips.end()) {
    throw BadInput("",
                   fmt::format(R"(the unit "{}" is ambiguous, as its letter case may be a slip; write {}, )"
                               "or use a unit without a prefix",
                               name, slip->second));
  }
  latin = in_its_own_case(latin, context);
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
