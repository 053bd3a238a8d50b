#include "mesh/import/deck_files.h"

#include <cmath>
#include <system_error>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {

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
  const auto value = field.empty() ? 0.0 : to_fortran_real(field);
  if (!value || !std::isfinite(*value)) {
    refuse(fmt::format(R"("{}" is not a finite number; write it like 1.5e-3)", abridged(field)));
  }
  return *value;
}

const DeckFiles::Source& DeckFiles::open(const std::filesystem::path& file) {
  std::error_code unreadable;  // which reading reports
  if (bytes_ += std::filesystem::file_size(file, unreadable);
      !unreadable && bytes_ > limits::mesh_file.most) {
    refuse_file(file, limits::mesh_file.rule());
  }
  const Source& source = sources_.emplace_back(Source{.file = file, .text = as_text(file, read_bytes(file))});
  open_files_.push_back(file);
  return source;
}

std::filesystem::path DeckFiles::included(const DeckLine& line, const std::string& name) const {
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
  return file;
}

}  // namespace tribodamage::mesh
