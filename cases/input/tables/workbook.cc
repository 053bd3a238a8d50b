#include "cases/input/tables/workbook.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "cases/input/tables/table_layout.h"
#include "cases/input/tables/zip_archive.h"
#include "materials/base/encoding.h"
#include "materials/base/failure.h"
#include "materials/base/file_bytes.h"
#include "materials/base/limits.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"
#include "mesh/import/scanner.h"

namespace tribodamage::cases {
namespace {

constexpr const char* workbook_part = "xl/workbook.xml";
constexpr std::size_t most_sheet_rows = 1 << 20;  // as in Excel
constexpr std::size_t most_sheet_columns = 1 << 14;

/// A date or time is stored in days, and a percentage as a fraction. Neither is the number that its user
/// sees.
enum class Shown : std::uint8_t { as_stored, as_date, as_percentage };

/// `code` is such as "0.00", "[h]:mm" or "[Red]0.0 \"mm\"".
Shown shown_by(std::string_view code) {
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    const bool is_elapsed_time = c == '[' && i + 1 < code.size() && code[i + 1] != ']' &&
                                 code.find_first_not_of("hmsHMS", i + 1) == code.find(']', i);
    if (is_elapsed_time || std::string_view("ymdhsYMDHS").find(c) != std::string_view::npos) {
      return Shown::as_date;
    }
    if (c == '%') {
      return Shown::as_percentage;
    }
    if (c == '"' || c == '[') {
      i = std::min(code.find(c == '[' ? ']' : '"', i + 1), code.size());
    } else if (c == '\\' || c == '_' || c == '*') {
      ++i;
    }
  }
  return Shown::as_stored;
}

/// The formats that ECMA-376 builds in, with those for East Asian dates.
Shown shown_by(unsigned id) {
  const bool is_date =
      (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  return is_date ? Shown::as_date : id == 9 || id == 10 ? Shown::as_percentage : Shown::as_stored;
}

/// Its runs of rich text joined, as one cell of a line.
std::string string_item(const pugi::xml_node& item) {
  std::string text = item.child_value("t");
  for (const pugi::xml_node run : item.children("r")) {
    text += run.child_value("t");
  }
  return text;
}

std::string as_cell(std::string_view text) {
  const std::string cell =
      replaced(text, {{"_x000D_", " "}, {"\t", " "}, {"\n", " "}, {"\r", " "}, {"\"", ""}});
  return cell.find_first_of("[(") == std::string::npos || cell.starts_with('#') ? cell : '"' + cell + '"';
}

/// From 0, for a reference such as "AB12".
std::size_t column_index(std::string_view reference) {
  std::size_t column = 0;
  for (; !reference.empty() && reference.front() >= 'A' && reference.front() <= 'Z' &&
         column <= most_sheet_columns;
       reference.remove_prefix(1)) {
    column = (26 * column) + (reference.front() - 'A' + 1);
  }
  return column - 1;
}

class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;
    bool is_visible = true;
  };

  Workbook(ZipArchive& archive, const Limit& limit) : archive_(&archive), limit_(limit) {
    std::map<std::string, std::string> worksheets;
    const pugi::xml_document relations = archive.read_xml("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node relation : relations.document_element().children("Relationship")) {
      const std::string_view type = relation.attribute("Type").value();
      const std::string target = relation.attribute("Target").value();
      const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      if (type.ends_with("/worksheet")) {
        worksheets[relation.attribute("Id").value()] = part;
      } else if (type.ends_with("/sharedStrings")) {
        read_strings(archive.read_xml(part));
      } else if (type.ends_with("/styles")) {
        read_styles(archive.read_xml(part));
      }
    }
    const pugi::xml_document book = archive.read_xml(workbook_part);
    for (const pugi::xml_node sheet : book.document_element().child("sheets").children("sheet")) {
      if (const auto found = worksheets.find(sheet.attribute("id").value()); found != worksheets.end()) {
        const std::string_view state = sheet.attribute("state").as_string("visible");
        sheets_.push_back({.name = sheet.attribute("name").value(),
                           .part = found->second,
                           .is_visible = state == "visible"});
        limits::sheets.enforce(sheets_.size());
      }
    }
  }

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

  [[nodiscard]] pugi::xml_document read(const Sheet& sheet) const { return archive_->read_xml(sheet.part); }

  /// Whether two rows do, as a cover sheet may hold a number or two.
  [[nodiscard]] bool holds_numbers(const pugi::xml_document& sheet) const {
    const auto is_numeric = [&](const pugi::xml_node& cell) {
      return is_number(value_of(cell)) || is_uncalculated(cell);
    };
    int rows = 0;
    for (const pugi::xml_node row : rows_of(sheet)) {
      if (row.find_child(is_numeric) && ++rows == 2) {
        return true;
      }
    }
    return false;
  }

  /// Every row is as wide as the widest, so that an empty cell at its end is seen as a gap.
  [[nodiscard]] std::string text_of(const pugi::xml_document& sheet) const {
    std::vector<std::pair<std::string, std::size_t>> lines;  // each with its count of tabs
    std::size_t size = 0;
    std::size_t most_tabs = 0;
    for (const pugi::xml_node row : rows_of(sheet)) {
      const std::size_t number = row.attribute("r").as_ullong(lines.size() + 1);
      if (number <= lines.size() || number > most_sheet_rows) {
        refuse_damage(fmt::format("row {} is out of order", number));
      }
      lines.resize(number);
      lines.back() = line_of(row, number);
      limit_.enforce(size += lines.back().first.size());
      most_tabs = std::max(most_tabs, lines.back().second);
    }
    while (!lines.empty() && lines.back().first.empty()) {
      lines.pop_back();  // rows that have only a format
    }
    std::string text;
    for (const auto& [line, tabs] : lines) {
      text.append(line).append(most_tabs - tabs, '\t') += '\n';
      limit_.enforce(text.size());
    }
    return decode_text(text);
  }

 private:
  [[noreturn]] static void refuse_damage(std::string_view what) {
    throw BadInput("", fmt::format("the workbook is damaged, as {}; open it and save it again", what));
  }

  static pugi::xml_object_range<pugi::xml_named_node_iterator> rows_of(const pugi::xml_document& sheet) {
    return sheet.document_element().child("sheetData").children("row");
  }

  /// A program that writes a formula, and is no spreadsheet, saves no value with it.
  static bool is_uncalculated(const pugi::xml_node& cell) {
    return !cell.child("f").empty() && *cell.child_value("v") == '\0' &&
           std::string_view(cell.attribute("t").value()) != "str";
  }

  void read_strings(const pugi::xml_document& strings) {
    for (const pugi::xml_node item : strings.document_element().children("si")) {
      strings_.push_back(string_item(item));
    }
  }

  void read_styles(const pugi::xml_document& styles) {
    std::map<unsigned, Shown> own;
    for (const pugi::xml_node format : styles.document_element().child("numFmts").children("numFmt")) {
      own[format.attribute("numFmtId").as_uint()] = shown_by(format.attribute("formatCode").value());
    }
    for (const pugi::xml_node style : styles.document_element().child("cellXfs").children("xf")) {
      const unsigned id = style.attribute("numFmtId").as_uint();
      styles_.push_back(own.contains(id) ? own.at(id) : shown_by(id));
    }
  }

  [[nodiscard]] std::string value_of(const pugi::xml_node& cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const std::string_view stored = trimmed(cell.child_value("v"));
    if (type == "inlineStr" || stored.empty()) {
      return string_item(cell.child("is"));
    }
    if (type == "s") {
      const auto index = mesh::to_integer(stored).value_or(-1);
      if (index < 0 || index >= std::ssize(strings_)) {
        refuse_damage("a cell's text is missing");
      }
      return strings_[index];
    }
    if (type == "b") {
      return stored == "0" ? "FALSE" : "TRUE";
    }
    const double number = mesh::to_real(type == "n" ? stored : "nan").value_or(std::nan(""));
    const std::size_t style = cell.attribute("s").as_uint();
    const Shown shown = style < styles_.size() ? styles_[style] : Shown::as_stored;
    if (type == "d" || (type == "n" && shown == Shown::as_date)) {
      return "a date or time";
    }
    if (std::isnan(number)) {
      return std::string(stored);
    }
    // In the fewest digits that give it back, as Excel stores 0.1 as 0.10000000000000001.
    return shown == Shown::as_percentage ? fmt::format("{:.15g}%", 100 * number) : fmt::format("{}", number);
  }

  [[nodiscard]] std::pair<std::string, std::size_t> line_of(const pugi::xml_node& row,
                                                            std::size_t number) const {
    std::string line;
    std::size_t tabs = 0;
    std::size_t next = 0;
    for (const pugi::xml_node cell : row.children("c")) {
      const std::string_view reference = cell.attribute("r").value();
      const std::size_t column = reference.empty() ? next : column_index(reference);
      if (column < next || column >= most_sheet_columns) {
        refuse_damage(fmt::format("a cell of row {} is out of order", number));
      }
      next = column + 1;
      if (is_uncalculated(cell)) {
        throw BadInput("", fmt::format("line {}: the formula in column {} was saved without its value; open "
                                       "the workbook in a spreadsheet, and save it again",
                                       number, next));
      }
      if (const std::string value = as_cell(value_of(cell)); !value.empty()) {
        line.append(column - std::exchange(tabs, column), '\t') += value;
        limit_.enforce(line.size());
      }
    }
    return {line, tabs};
  }

  ZipArchive* archive_;
  Limit limit_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> strings_;
  std::vector<Shown> styles_;
};

/// SurfTest's sheet DATA has the roughness parameters in column A, and the profile in E and F between curves
/// of the material ratio.
std::optional<std::string> surftest_profile(const Workbook& book) {
  const auto named = [&](std::string_view name) {
    return std::ranges::find(book.sheets(), name, &Workbook::Sheet::name);
  };
  if (named("Certificate") == book.sheets().end() || named("DATA") == book.sheets().end()) {
    return std::nullopt;
  }
  constexpr std::size_t x = 4;
  const std::string text = book.text_of(book.read(*named("DATA")));
  std::string profile;
  for (std::string_view rest = text; !rest.empty();) {
    const auto cells = split(take_line(rest), '\t');
    if (cells.size() < x + 2 ||
        (profile.empty() && (cells[0].empty() || !is_letter(cells[0].front()) || !mesh::to_real(cells[x])))) {
      return std::nullopt;
    }
    profile += fmt::format("{}\t{}\n", cells[x], cells[x + 1]);
  }
  return profile;
}

std::string sheet_text(const Workbook& book, const std::optional<std::string>& name) {
  std::vector<std::string> names;
  pugi::xml_document chosen;
  for (const Workbook::Sheet& sheet : book.sheets()) {
    if (name && lower_case(*name) == lower_case(sheet.name)) {
      return book.text_of(book.read(sheet));
    }
    if (name) {
      names.push_back(abridged(sheet.name));
    } else if (auto read = sheet.is_visible ? book.read(sheet) : pugi::xml_document();
               book.holds_numbers(read)) {
      names.push_back(abridged(sheet.name));
      chosen = std::move(read);
    }
  }
  if (name) {
    throw BadInput("", fmt::format(R"(it has no sheet "{}"; {})", abridged(*name), suggestion(*name, names)));
  }
  if (names.empty()) {
    throw BadInput("",
                   "no visible sheet of the workbook has rows of numbers; check that it is the right file");
  }
  if (names.size() > 1) {
    throw BadInput(
        "", fmt::format(R"(its sheets {} each hold numbers; keep only one, or name one as in "FILE.xlsx#{}")",
                        listed(names, "and"), names.front()));
  }
  return book.text_of(chosen);
}

}  // namespace

bool is_workbook(const ZipArchive& archive) {
  return archive.has(workbook_part);
}

std::string sheet_of_heights(ZipArchive& workbook, const std::optional<std::string>& name) {
  const Workbook book(workbook, limits::height_file);
  auto profile = lower_case(name.value_or("data")) == "data" ? surftest_profile(book) : std::nullopt;
  return profile ? std::move(*profile) : sheet_text(book, name);
}

SheetPath sheet_path(const std::filesystem::path& given) {
  const std::string& path = given.native();
  std::error_code ignored;
  const auto extension = std::filesystem::exists(given, ignored)
                             ? std::string::npos
                             : replaced(lower_case(path), {{".xlsm#", ".xlsx#"}}).rfind(".xlsx#");
  if (extension == std::string::npos) {
    return {.file = given};
  }
  const auto mark = path.find('#', extension);
  return {.file = path.substr(0, mark), .sheet = path.substr(mark + 1)};
}

std::string read_table_file(const std::filesystem::path& file) {
  const auto [path, sheet] = sheet_path(file);
  const std::string bytes = whole_file(path, limits::text_file);
  if (ZipArchive::is_one(bytes)) {
    if (ZipArchive archive(bytes); is_workbook(archive)) {
      return sheet_text(Workbook(archive, limits::text_file), sheet);
    }
  }
  if (ZipArchive::is_one(bytes) || bytes.starts_with("\xD0\xCF\x11\xE0") || sheet) {
    throw BadInput("",
                   "it is no .xlsx workbook, but may be an .xls, .xlsb, .ods or .numbers one, one with a "
                   "password, or an archive; save the sheet as CSV or .xlsx, or unpack it");
  }
  return decode_text(bytes);
}

}  // namespace tribodamage::cases
