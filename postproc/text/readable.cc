#include "postproc/text/readable.h"

#include <cmath>
#include <initializer_list>
#include <string_view>

#include <fmt/core.h>

namespace tribodamage::postproc::readable {
namespace {

struct Unit {
  double size;  ///< in SI
  std::string_view name;
};

/// In the largest of `units`, given smallest first, that the value reaches.
std::string in_units(double value, std::initializer_list<Unit> units, int digits = 4) {
  if (!std::isfinite(value)) {
    return number(value);
  }
  Unit chosen = *units.begin();
  for (const Unit& unit : units) {
    if (std::abs(value) >= unit.size) {
      chosen = unit;
    }
  }
  return fmt::format("{} {}", number(value / chosen.size, digits), chosen.name);
}

}  // namespace

std::string number(double value, int digits) {
  if (!std::isfinite(value)) {
    return std::isnan(value) ? "undefined" : "infinite";
  }
  std::string text = fmt::format("{:.{}g}", value == 0 ? 0.0 : value, digits);
  const std::size_t mark = text.find('e');
  if (mark == std::string::npos) {
    return text;
  }
  const int exponent = std::stoi(text.substr(mark + 1));
  if (exponent > 0 && exponent < 5) {
    const double last_digit = std::pow(10.0, exponent + 1 - digits);
    return fmt::format("{:.0f}", std::round(value / last_digit) * last_digit);
  }
  return fmt::format("{}e{}", text.substr(0, mark), exponent);
}

std::string percent(double fraction) {
  return in_units(fraction, {{0.01, "%"}}, 3);
}

std::string length(double metres) {
  return metres == 0 ? "0 µm" : in_units(metres, {{1e-9, "nm"}, {1e-6, "µm"}, {1e-3, "mm"}, {1, "m"}});
}

std::string volume(double cubic_metres) {
  return in_units(cubic_metres, {{1e-9, "mm³"}});
}

std::string stress(double pascals) {
  return in_units(pascals, {{1e6, "MPa"}});
}

std::string energy(double joules) {
  return joules == 0 ? "0 J"
                     : in_units(joules, {{1e-6, "µJ"}, {1e-3, "mJ"}, {1, "J"}, {1e3, "kJ"}, {1e6, "MJ"}});
}

std::string duration(double seconds, int digits) {
  constexpr double day = 86400;
  return in_units(
      seconds, {{1e-3, "ms"}, {1, "s"}, {60, "min"}, {3600, "h"}, {day, "d"}, {365.25 * day, "yr"}}, digits);
}

std::string memory(double bytes) {
  return in_units(bytes, {{1 << 20, "MiB"}, {1 << 30, "GiB"}}, 3);
}

std::string temperature(double kelvin) {
  return std::isfinite(kelvin) ? fmt::format("{:.2f} °C", kelvin - 273.15) : number(kelvin);
}

std::string temperature_rise(double kelvin) {
  return in_units(kelvin, {{1, "K"}});
}

}  // namespace tribodamage::postproc::readable
