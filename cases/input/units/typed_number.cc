#include "cases/input/units/typed_number.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <memory>
#include <system_error>

#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

std::string_view take_digits(std::string_view& text) {
  const auto digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

std::string_view take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
  return negative ? "-" : "";
}

bool can_lead_groups(std::string_view digits) {
  return !digits.empty() && digits.size() <= 3 && digits.front() != '0';
}

/// Digits, with spaces allowed between groups of three.
std::string take_whole_part(std::string_view& text) {
  std::string whole(take_digits(text));
  const bool grouped = can_lead_groups(whole);
  while (grouped && text.starts_with(' ')) {
    auto ahead = text.substr(1);
    const auto group = take_digits(ahead);
    if (group.size() != 3) {
      break;
    }
    whole += group;
    text = ahead;
  }
  return whole;
}

/// "e-5" or "×10^-5", as "e-5". The e of "1.2eV" is left alone.
std::string take_exponent(std::string_view& text) {
  auto ahead = text;
  if (ahead.starts_with('e') || ahead.starts_with('E')) {
    ahead.remove_prefix(1);
  } else {
    ahead = trimmed(ahead);
    for (const std::string_view times : {"×", "·", "⋅", "*", "x"}) {
      if (ahead.starts_with(times)) {
        ahead = trimmed(ahead.substr(times.size()));
      }
    }
    if (!ahead.starts_with("10^")) {
      return "";
    }
    ahead.remove_prefix(3);
  }
  const std::string sign(take_sign(ahead));
  const std::string digits(take_digits(ahead));
  if (digits.empty()) {
    return "";
  }
  text = ahead;
  return "e" + sign + digits;
}

}  // namespace

std::string plain_exponents(std::string_view text) {
  if (is_ascii(text)) {
    return std::string(text);
  }
  constexpr std::array<std::string_view, 11> raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻"};
  constexpr std::string_view plain = "0123456789-";
  std::string result;
  bool in_exponent = false;
  while (!text.empty()) {
    const auto* match = std::ranges::find_if(raised, [&](auto sign) { return text.starts_with(sign); });
    const bool found = match != raised.end();
    result += found && !in_exponent ? "^" : "";
    result += found ? plain[match - raised.begin()] : text.front();
    text.remove_prefix(found ? match->size() : 1);
    in_exponent = found;
  }
  return result;
}

std::optional<TypedNumber> leading_number(std::string_view text) {
  const std::string plain = plain_exponents(plain_typography(text));
  auto rest = trimmed(plain);
  TypedNumber number;
  std::string digits(take_sign(rest));
  const std::string whole = rest.starts_with("10^") ? "1" : take_whole_part(rest);
  std::string fraction;
  if (rest.starts_with('.') || rest.starts_with(',')) {
    number.mark = rest.front();
    rest.remove_prefix(1);
    fraction = take_digits(rest);
  }
  const std::string exponent = take_exponent(rest);
  number.may_group = can_lead_groups(whole) && fraction.size() == 3 && exponent.empty();
  number.rest = trimmed(rest);
  digits += whole + "." + fraction + exponent;
  const auto read = std::from_chars(digits.data(), std::to_address(digits.end()), number.value);
  return read.ec == std::errc{} ? std::optional(number) : std::nullopt;
}

}  // namespace tribodamage::cases
