#include "mesh/import/abaqus_cards.h"

#include <cmath>
#include <system_error>
#include <utility>

#include <fmt/core.h>

#include "mesh/import/scanner.h"
#include "materials/base/text.h"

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
  const std::string first = plain_word(line.substr(0, line.find(',')));
  return !line.starts_with('*') && (line.find('=') != std::string_view::npos || first == "generate" ||
                                    first == "internal" || first == "unsorted");
}

}  // namespace

void DeckLine::refuse(std::string_view message) const {
  refuse_file(*file, message, number);
}

std::vector<std::string> DeckLine::fields() const {
  std::vector<std::string> found(1);
  bool quoted = false;
  for (const char c : text) {
    if (c == '"') {
      quoted = !quoted;
    } else if (c == ',' && !quoted) {
      if (found.size() == limits::row_cells.most) {
        refuse(limits::row_cells.rule());
      }
      found.emplace_back();
    } else {
      found.back() += c;
    }
  }
  for (auto& field : found) {
    field = std::string(trimmed(field));
  }
  while (!found.empty() && found.back().empty()) {
    found.pop_back();
  }
  return found;
}

std::int64_t DeckLine::integer(std::string_view field) const {
  const auto value = to_integer(field);
  if (!value || *value < 0) {
    refuse(fmt::format(R"("{}" is not the number of a node or element; separate whole numbers with commas)",
                       abridged(field)));
  }
  return *value;
}

double DeckLine::real(std::string_view field) const {
  const auto value = field.empty() ? 0.0 : to_real(field);
  if (!value || !std::isfinite(*value)) {
    refuse(fmt::format(R"("{}" is not a finite number; write it like 1.5e-3)", abridged(field)));
  }
  return *value;
}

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
  std::error_code unreadable;  // which reading reports
  if (bytes_ += std::filesystem::file_size(file, unreadable);
      !unreadable && bytes_ > limits::mesh_file.most) {
    refuse_file(file, limits::mesh_file.rule());
  }
  const Source& source = sources_.emplace_back(Source{.file = file, .text = as_text(file, read_bytes(file))});
  open_files_.push_back(file);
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
    if (card.keyword == "include") {  // what it holds may be data of the card before it
      include(line, card.required("input"));
      continue;
    }
    const std::string data_file =
        card.keyword == "node" || card.keyword == "element" ? card.value("input") : "";
    cards_.push_back(std::move(card));
    if (!data_file.empty()) {
      include(line, data_file);
    }
  }
  open_files_.pop_back();
}

void Deck::include(const DeckLine& line, const std::string& name) {
  // Solvers look in the job's folder. People also write paths from the file that has the line.
  const std::string relative = replaced(name, {{"\\", "/"}});
  std::error_code error;
  auto file = open_files_.front().parent_path() / relative;
  if (!std::filesystem::exists(file, error)) {
    file = line.file->parent_path() / relative;
  }
  if (!std::filesystem::exists(file, error)) {
    line.refuse(
        fmt::format("the included file {} does not exist; check its path and letter case", file.string()));
  }
  for (const auto& open : open_files_) {
    if (std::filesystem::equivalent(open, file, error)) {
      line.refuse(fmt::format("{} includes itself through this line; break the cycle", file.string()));
    }
  }
  if (sources_.size() > limits::deck_files.most) {
    line.refuse(limits::deck_files.rule());
  }
  read(file);
}

}  // namespace tribodamage::mesh
