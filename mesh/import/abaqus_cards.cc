#include "mesh/import/abaqus_cards.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/abaqus_keywords.h"

namespace tribodamage::mesh {
namespace {

std::string plain_word(std::string_view word) {
  return lower_case(replaced(word, {{" ", ""}, {"\t", ""}}));
}

void add_parameters(Card& card, const std::vector<std::string>& fields, std::size_t first) {
  for (std::size_t i = first; i < fields.size(); ++i) {
    const std::string_view field = fields[i];
    const auto sign = field.find('=');
    card.parameters[plain_word(field.substr(0, sign))] =
        sign == std::string_view::npos ? "" : trimmed(field.substr(sign + 1));
  }
}

/// A comma at the end of a keyword line continues it, but many writers leave one before the data too.
bool holds_parameters(std::string_view line) {
  static const auto flags = words("gen generate internal unsorted");
  return !line.starts_with('*') &&
         (line.find('=') != std::string_view::npos ||
          std::ranges::count(flags, plain_word(line.substr(0, line.find(',')))) > 0);
}

}  // namespace

std::string Card::value(const std::string& parameter) const {
  const auto found = parameters.find(parameter);
  return found == parameters.end() ? "" : found->second;
}

std::string Card::required(const std::string& parameter) const {
  if (value(parameter).empty()) {
    line.refuse(fmt::format(R"("{}" lacks a parameter; add {}=…)", abridged(line.text), parameter));
  }
  return value(parameter);
}

Deck::Deck(const std::filesystem::path& file) {
  read(file);
}

void Deck::read(const std::filesystem::path& file) {
  const DeckFiles::Source& source = files_.open(file);
  std::string_view rest = source.text;
  std::size_t number = 0;
  const auto next_line = [&] {
    return DeckLine{.file = &source.file, .number = ++number, .text = trimmed(take_line(rest))};
  };
  while (!rest.empty()) {
    const DeckLine line = next_line();
    if (line.text.find_first_not_of(", \t\"") == std::string_view::npos || line.text.starts_with("**")) {
      continue;
    }
    if (!line.text.starts_with('*')) {
      if (!cards_.empty()) {
        cards_.back().data.push_back(line);
      }
      continue;
    }
    const auto fields = line.fields();
    Card card{.line = line, .keyword = plain_word(fields.front().substr(1))};
    add_parameters(card, fields, 1);
    for (DeckLine last = line;
         last.text.ends_with(',') && holds_parameters(trimmed(rest.substr(0, rest.find('\n'))));) {
      last = next_line();
      add_parameters(card, last.fields(), 0);
    }
    spell_out(card);
    if (card.keyword == "include") {  // what it holds may be data of the card before it
      read(files_.included(line, card.required("input")));
      continue;
    }
    const std::string data_file =
        card.keyword == "node" || card.keyword == "element" ? card.value("input") : "";
    cards_.push_back(std::move(card));
    if (!data_file.empty()) {
      read(files_.included(line, data_file));
    }
  }
  files_.close();
}

}  // namespace tribodamage::mesh
