#include "cases/input/units/units.h"

#include <array>
#include <clocale>
#include <cstddef>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>

#include <fmt/core.h>
#include <udunits2.h>

#include "cases/input/units/typed_number.h"
#include "cases/input/units/unit_spelling.h"
#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

constexpr double avogadro_constant = 6.02214076e23;  // 1/mol

using Unit = std::unique_ptr<ut_unit, decltype(&ut_free)>;

Unit owned(ut_unit* unit) {
  return {unit, ut_free};
}

/// UDUNITS reads numbers by the locale, which a program that links us may have set to decimal commas.
class PlainLocale {
 public:
  PlainLocale() {
    static const auto plain = newlocale(LC_ALL_MASK, "C", nullptr);
    previous_ = uselocale(plain);
  }
  ~PlainLocale() { uselocale(previous_); }
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;

 private:
  locale_t previous_;
};

Unit udunits(const std::string& text) {
  static const std::unique_ptr<ut_system, decltype(&ut_free_system)> system = [] {
    ut_set_error_message_handler(ut_ignore);
    return std::unique_ptr<ut_system, decltype(&ut_free_system)>(ut_read_xml(nullptr), ut_free_system);
  }();
  if (!system) {
    throw std::runtime_error("the UDUNITS-2 database cannot be read; install libudunits2-data");
  }
  return owned(ut_parse(system.get(), text.c_str(), UT_UTF8));
}

/// UDUNITS counts an angle as a pure number, so that "2 s/cycle" would come out as 2/2π seconds.
bool holds_angle(const Unit& unit) {
  std::array<char, 256> definition{};
  ut_format(unit.get(), definition.data(), definition.size() - 1, UT_ASCII | UT_DEFINITION);
  return std::string_view(definition.data()).find("rad") != std::string_view::npos;
}

/// UDUNITS knows the names and the algebra. Its grammar is not used, as it takes stray numbers as factors
/// and "W/m K" as W·K/m. Here a slash divides by all that follows it, up to the closing bracket.
class UnitParser {
 public:
  explicit UnitParser(std::string_view typed)
      : typed_(typed), plain_(plain_unit_signs(typed)), rest_(plain_) {
    context_.molar =
        lower_case(plain_).find("mol") != std::string::npos || plain_.find("моль") != std::string::npos;
  }

  Unit parse() {
    if (plain_.size() > limits::unit.most) {
      refuse();
    }
    Unit unit = product();
    if (!rest_.empty()) {
      refuse();
    }
    return unit;
  }

 private:
  [[noreturn]] void refuse() const {
    throw BadInput("", fmt::format(R"x("{}" cannot be read as a unit; write it like "N/mm^2" or "W/(m K)")x",
                                   abridged(typed_)));
  }

  bool take(char sign) {
    const bool found = rest_.starts_with(sign);
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }

  Unit product() {  // NOLINT(misc-no-recursion): brackets nest, within the limit of its length
    const bool outer_denominator = context_.in_denominator;
    rest_ = trimmed(rest_);
    Unit unit = take('1') || rest_.starts_with('/') ? udunits("1") : power();
    bool divides = false;
    for (rest_ = trimmed(rest_); !rest_.empty() && !rest_.starts_with(')'); rest_ = trimmed(rest_)) {
      if (take('/')) {
        divides = context_.in_denominator = true;
      } else if (!take('*') && !take('.')) {
        take('-');
      }
      const Unit factor = power();
      unit = owned(divides ? ut_divide(unit.get(), factor.get()) : ut_multiply(unit.get(), factor.get()));
    }
    context_.in_denominator = outer_denominator;
    return unit;
  }

  Unit power() {  // NOLINT(misc-no-recursion): see product
    rest_ = trimmed(rest_);
    const bool bracketed = take('(');
    Unit base = bracketed ? product() : name();
    if (bracketed && !take(')')) {
      refuse();
    }
    const int raised_to = exponent();
    return raised_to == 1 ? std::move(base) : owned(ut_raise(base.get(), raised_to));
  }

  /// "^2", "2", "-1" or "^(-3)".
  int exponent() {
    const bool marked = take('^');
    const bool bracketed = marked && take('(');
    const bool negative = rest_.size() > 1 && is_digit(rest_[1]) && take('-');
    if (rest_.empty() || !is_digit(rest_.front())) {
      if (marked) {
        refuse();
      }
      return 1;
    }
    const int digit = rest_.front() - '0';
    rest_.remove_prefix(1);
    if (digit == 0 || (bracketed && !take(')'))) {
      refuse();
    }
    return negative ? -digit : digit;
  }

  Unit name() {
    const auto word = rest_.substr(0, rest_.find_first_of(" \n0123456789^*/.,+-()[]@"));
    rest_.remove_prefix(word.size());
    if (word.empty()) {
      refuse();
    }
    context_.before_second = replaced(rest_, {{" ", ""}, {"*", ""}, {".", ""}, {"-", ""}}) == "s";
    Unit unit = udunits(udunits_spelling(word, context_));
    if (!unit) {
      throw BadInput("",
                     fmt::format(R"(the unit "{}" is not known; check its spelling and letter case)", word));
    }
    if (holds_angle(unit)) {
      throw BadInput(
          "", fmt::format(
                  R"(the unit "{}" counts angles or turns, which no key takes; write the value without it)",
                  word));
    }
    return unit;
  }

  std::string_view typed_;
  std::string plain_;
  std::string_view rest_;
  UnitContext context_;
};

double convert(double value, const Unit& from, const Unit& to) {
  const std::unique_ptr<cv_converter, decltype(&cv_free)> converter(ut_get_converter(from.get(), to.get()),
                                                                    cv_free);
  return cv_convert_double(converter.get(), value);
}

}  // namespace

std::optional<Conversion> conversion(std::string_view unit, std::string_view si_unit) {
  static std::mutex udunits_mutex;  // UDUNITS keeps its state in globals
  const std::scoped_lock lock(udunits_mutex);
  const PlainLocale locale;
  const Unit from = UnitParser(unit.empty() ? "1" : unit).parse();
  const Unit to = UnitParser(si_unit.empty() ? "1" : si_unit).parse();
  // Not ut_are_convertible, which accepts a reciprocal. In a product or a ratio, degrees are a difference.
  const Unit ratio = owned(ut_divide(from.get(), to.get()));
  if (!ratio || ut_is_dimensionless(ratio.get()) == 0) {
    return std::nullopt;
  }
  return Conversion{.scale = convert(1, ratio, udunits("1")),
                    .offset = si_unit == "K" ? convert(0, from, to) : 0};
}

bool is_unit(std::string_view text) {
  try {
    conversion(text, "");
    return true;
  } catch (const BadInput&) {
    return false;
  }
}

double in_si(std::string_view text, std::string_view si_unit, bool or_per_atom) {
  const auto number = leading_number(text);
  if (!number) {
    throw BadInput("", fmt::format(R"(it must be a finite number and a unit, such as "1.5 {}")", si_unit));
  }
  const std::string& unit = number->rest;
  if (unit.empty()) {
    throw BadInput("", fmt::format("it has no unit; add {} or another of that dimension", si_unit));
  }
  const bool more_digits =
      unit.find_first_of("0123456789.,'") == 0 && !replaced(unit, {{" ", ""}}).starts_with("1/");
  if (more_digits || (number->mark == ',' && number->may_group)) {
    throw BadInput("", "the number is ambiguous; write it with a decimal point and no thousands separators");
  }
  if (const auto to_si = conversion(unit, si_unit)) {
    return (*to_si)(number->value);
  }
  if (const auto to_si = or_per_atom ? conversion(unit, fmt::format("({}) mol", si_unit)) : std::nullopt) {
    return (*to_si)(number->value) * avogadro_constant;
  }
  throw BadInput("", fmt::format(R"(the unit "{}" has the wrong dimension; use one that converts to {}{})",
                                 unit, si_unit, or_per_atom ? ", or the same per atom" : ""));
}

}  // namespace tribodamage::cases
