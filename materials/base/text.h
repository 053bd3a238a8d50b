#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// UTF-8 text as people type and read it. Nothing here depends on the locale.
namespace tribodamage {

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// Of ASCII.
constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool is_ascii(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// The parts between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
/// Removes the first line from `text`, and returns it without its end.
std::string_view take_line(std::string_view& text);
/// The names in a list such as "t cycle x".
std::vector<std::string> words(std::string_view list);
/// "a, b or c".
std::string listed(const std::vector<std::string>& names, std::string_view last = "or");

/// One pass, in which the first pair that matches at a place wins.
std::string replaced(std::string_view text,
                     std::initializer_list<std::pair<std::string_view, std::string_view>> pairs);

/// Non-breaking spaces, the Unicode minus, dashes and curly quotes become their ASCII forms.
std::string plain_typography(std::string_view text);

/// Cut to a length that suits a message, at a character's end.
std::string abridged(std::string_view text);

}  // namespace tribodamage
