#include "cases/input/keys/key.h"

#include <cmath>

#include <fmt/core.h>

#include "cases/input/units/variables.h"
#include "materials/base/text.h"

namespace tribodamage::cases {

bool Range::holds(double value) const {
  return std::isfinite(value) && (above_least ? value > least : value >= least) &&
         (below_most ? value < most : value <= most);
}

std::string Range::text(std::string_view unit) const {
  if (std::isinf(least)) {
    return "finite";
  }
  std::string lower = fmt::format("{} {}", above_least ? "above" : "at least", with_unit(least, unit));
  if (std::isinf(most)) {
    return lower;
  }
  if (least == most) {
    return with_unit(least, unit);
  }
  if (!above_least && !below_most) {
    return fmt::format("from {} to {}", with_unit(least, unit), with_unit(most, unit));
  }
  return fmt::format("{} and {} {}", lower, below_most ? "below" : "at most", with_unit(most, unit));
}

std::string_view Key::parent() const {
  const auto dot = path.rfind('.');
  return path.substr(0, dot == std::string_view::npos ? 0 : dot);
}

std::string Key::inner_path() const {
  return fmt::format("{}{}", path, kind == Kind::named_tables ? ".NAME" : "");
}

std::string Key::header() const {
  return kind == Kind::table_list ? fmt::format("[[{}]]", path) : fmt::format("[{}]", inner_path());
}

Range Key::varying_range() const {
  Range wider = range;
  wider.above_least = range.above_least && !may_touch_zero;
  return wider;
}

std::string Key::expected() const {
  const std::string limits = std::isinf(range.least) ? "" : ", " + range.text(unit);
  const std::string with = unit.empty() ? "" : fmt::format(" with a unit such as {}", unit);
  switch (kind) {
    case Kind::number:
      return fmt::format("a number{}{}", with, limits);
    case Kind::whole:
      return range.least == range.most ? range.text(unit) : "a whole number" + limits;
    case Kind::numbers:
      return fmt::format("a list of numbers{}{}", with, limits);
    case Kind::flag:
      return "true or false";
    case Kind::text:
      return "text in quotes";
    case Kind::texts:
      return "a list of texts in quotes";
    case Kind::names:
      return "a name in quotes, or a list of them";
    case Kind::run_life:
      return "a life from a run";
    case Kind::swept_value:
      return "a value of that key";
    case Kind::swept_values:
      return "a list, written as for that key";
    case Kind::choice:
      return listed(words(choices));
    case Kind::choices:
      return fmt::format("a list of any of {}", listed(words(choices), "and"));
    default:
      return "a table headed " + header();
  }
}

}  // namespace tribodamage::cases
