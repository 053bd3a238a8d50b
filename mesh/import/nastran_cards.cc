#include "mesh/import/nastran_cards.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

constexpr std::size_t small_field = 8;
constexpr std::size_t data_columns = 64;

/// A tab fills the rest of a field.
std::string_view take_field(std::string_view& rest, std::size_t width) {
  const std::size_t tab = rest.substr(0, width).find('\t');
  const std::string_view field = rest.substr(0, tab == std::string_view::npos ? width : tab + 1);
  rest.remove_prefix(field.size());
  return trimmed(field);
}

bool starts_with_word(std::string_view line, std::string_view word) {
  return lower_case(trimmed(line).substr(0, word.size())) == word;
}

bool begins_bulk(std::string_view line) {
  return starts_with_word(line, "begin") &&
         lower_case(replaced(line.substr(0, line.find('$')), {{" ", ""}, {"\t", ""}})) == "beginbulk";
}

/// The count of lines up to and with BEGIN BULK, or 0.
std::size_t lines_before_bulk(std::string_view text) {
  for (std::size_t number = 1; !text.empty(); ++number) {
    if (begins_bulk(take_line(text))) {
      return number;
    }
  }
  return 0;
}

}  // namespace

std::string_view BulkCard::text(std::size_t field) const {
  return field < fields.size() ? fields[field] : std::string_view();
}

std::int64_t BulkCard::integer(std::size_t field) const {
  const auto value = text(field).empty() ? 0 : to_integer(text(field));
  if (!value) {
    line.refuse(fmt::format(R"("{}" stands where a whole number should; keep each field to its columns, and )"
                            "write it out in full",
                            abridged(text(field))));
  }
  return *value;
}

double BulkCard::real(std::size_t field) const {
  return line.real(text(field));
}

BulkData::BulkData(const std::filesystem::path& file) {
  read(file);
  if (!has_ended_) {
    refuse_file(file,
                "it has no ENDDATA, so it may be cut short; copy it again, or add that line if it is whole");
  }
}

void BulkData::read(const std::filesystem::path& file) {
  const DeckFiles::Source& source = files_.open(file);
  const std::size_t control_lines = lines_before_bulk(source.text);
  if (control_lines > 0) {
    cards_.clear();  // they were the control statements of the file that includes this one
  }
  std::string_view rest = source.text;
  for (std::size_t number = 1; !rest.empty() && !has_ended_; ++number) {
    const std::string_view text = take_line(rest);
    const DeckLine line{.file = &source.file, .number = number, .text = text.substr(0, text.find('$'))};
    if (number <= control_lines || trimmed(line.text).empty()) {
      continue;
    }
    if (starts_with_word(line.text, "include")) {
      const std::string name(trimmed(trimmed(line.text).substr(std::string_view("include").size())));
      read(files_.included(line, replaced(name, {{"'", ""}, {"\"", ""}})));
    } else if (starts_with_word(line.text, "enddata")) {
      has_ended_ = true;
    } else if (starts_with_word(line.text, "begin") || line.text.starts_with('=')) {
      line.refuse(fmt::format(R"("{}" is not supported; write one model, with each card out in full)",
                              abridged(trimmed(line.text))));
    } else {
      add(line);
    }
  }
  files_.close();
}

void BulkData::add(const DeckLine& line) {
  std::string_view rest = line.text;
  const bool is_free = rest.substr(0, small_field + data_columns).find(',') != std::string_view::npos;
  std::vector<std::string_view> fields;
  if (is_free) {
    if (std::cmp_greater(std::ranges::count(rest, ','), limits::row_cells.most)) {
      line.refuse(limits::row_cells.rule());
    }
    fields = split(rest, ',');
    std::ranges::transform(fields, fields.begin(), trimmed);
  } else {
    fields.push_back(take_field(rest, small_field));
  }
  const std::string_view first = fields.front();
  fields.erase(fields.begin());
  const bool is_large = first.starts_with('*') || first.ends_with('*');
  const std::size_t width = is_large ? 2 * small_field : small_field;
  const std::size_t count = data_columns / width;
  while (fields.size() < count) {
    fields.push_back(is_free ? std::string_view() : take_field(rest, width));
  }
  // After the data may stand a mark for the next line. Or a free line goes on with more data.
  const auto is_mark = [](std::string_view field) {
    return field.empty() || field.starts_with('+') || field.starts_with('*') || is_letter(field.front());
  };
  if (fields.size() == count + 1 && is_mark(fields.back())) {
    fields.pop_back();
  }
  if (!first.empty() && !first.starts_with('+') && !first.starts_with('*')) {
    cards_.push_back({.line = line, .name = lower_case(trimmed(first.substr(0, first.find('*'))))});
  } else if (cards_.empty()) {
    return;
  }
  cards_.back().fields.insert(cards_.back().fields.end(), fields.begin(), fields.end());
}

}  // namespace tribodamage::mesh
