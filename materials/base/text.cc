#include "materials/base/text.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include <fmt/core.h>

namespace tribodamage {

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
}

std::string_view trimmed(std::string_view text) {
  const auto first = text.find_first_not_of(" \t\n");
  if (first == std::string_view::npos) {
    return {};
  }
  return text.substr(first, text.find_last_not_of(" \t\n") - first + 1);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string_view take_line(std::string_view& text) {
  const auto line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::vector<std::string> words(std::string_view list) {
  std::vector<std::string> found;
  for (const auto part : split(list, ' ')) {
    if (!part.empty()) {
      found.emplace_back(part);
    }
  }
  return found;
}

std::string listed(const std::vector<std::string>& names, std::string_view last) {
  std::string list;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) {
      list += i + 1 == names.size() ? fmt::format(" {} ", last) : ", ";
    }
    list += names[i];
  }
  return list;
}

std::string replaced(std::string_view text,
                     std::initializer_list<std::pair<std::string_view, std::string_view>> pairs) {
  std::array<bool, 256> starts_match{};
  for (const auto& pair : pairs) {
    starts_match[static_cast<unsigned char>(pair.first.front())] = true;
  }
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const std::size_t plain =
        std::ranges::find_if(text, [&](unsigned char c) { return starts_match[c]; }) - text.begin();
    result += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) {
      break;
    }
    const auto* match =
        std::ranges::find_if(pairs, [&](const auto& pair) { return text.starts_with(pair.first); });
    const bool found = match != pairs.end();
    result += found ? match->second : text.substr(0, 1);
    text.remove_prefix(found ? match->first.size() : 1);
  }
  return result;
}

std::string plain_typography(std::string_view text) {
  if (is_ascii(text)) {
    return std::string(text);
  }
  return replaced(text, {{"\u00A0", " "},
                         {"\u202F", " "},
                         {"\u2009", " "},
                         {"\u2007", " "},
                         {"\u2002", " "},
                         {"\u2003", " "},
                         {"\u3000", " "},
                         {"\u200E", ""},
                         {"\u200F", ""},
                         {"\u2060", ""},
                         {"\u200B", ""},
                         {"−", "-"},
                         {"–", "-"},
                         {"‑", "-"},
                         {"‐", "-"},
                         {"‒", "-"},
                         {"“", "\""},
                         {"”", "\""},
                         {"„", "\""}});
}

std::string abridged(std::string_view text) {
  std::size_t length = std::min<std::size_t>(100, text.find('\0'));  // a message would end there
  if (text.size() <= length) {
    return std::string(text);
  }
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80) {
    --length;
  }
  return fmt::format("{}…", text.substr(0, length));
}

}  // namespace tribodamage
