#include "mesh/import/file_format.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "materials/base/text.h"
#include "mesh/import/foreign_formats.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

constexpr std::size_t head_size = 1 << 18;

/// In lower case, without spaces or quotes, and with a line end before every line. What is left of UTF-16
/// is ASCII.
std::string squeezed(std::string_view head) {
  std::string text = "\n";
  for (const char c : head) {
    if (c == '\r' || c == '\n') {
      text += '\n';
    } else if (c > ' ' && c <= '~' && c != '"' && c != '\'') {
      text += c;
    }
  }
  return lower_case(text);
}

/// A mark, and the number of a data set that a mesh may start with.
bool starts_as_unv(std::string_view text) {
  std::vector<std::string_view> lines = split(text.substr(0, 400), '\n');
  std::erase(lines, "");
  return lines.size() > 2 && lines[0] == "-1" &&
         std::ranges::count(words("15 18 151 164 781 2400 2411 2420"), lines[1]) > 0;
}

bool has_bulk_data(std::string_view text) {
  int cards = 0;  // one could be a line in the header of a height map
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with("beginbulk")) {
      return true;
    }
    for (const std::string_view name : {"grid", "ctetra", "chexa", "cpenta", "cquad4", "ctria3"}) {
      const char next = line.starts_with(name) && line.size() > name.size() ? line[name.size()] : ' ';
      cards += is_digit(next) || next == ',' || next == '*' ? 1 : 0;
    }
  }
  return cards >= 3;
}

}  // namespace

FileFormat format_of(const std::filesystem::path& file) {
  const std::string head = read_start(file, head_size);
  const std::string text = squeezed(head);
  const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  refuse_foreign_content(file, head, text);
  if (head.starts_with("\x89HDF") && (has("infos_generales") || has("ens_maa"))) {
    return FileFormat::med;
  }
  if (head.starts_with("\x89HDF") || (head.starts_with("CDF") && head.size() > 3 && head[3] < '\t')) {
    return FileFormat::exodus;
  }
  if (has("\n$meshformat")) {
    return FileFormat::gmsh;
  }
  if (has("\n$nod\n")) {
    refuse_file(file, "Gmsh's format 1 is not supported; save the mesh in format 2.2 or 4.1");
  }
  if (has("<vtkfile") && has("type=unstructuredgrid")) {
    return FileFormat::vtu;
  }
  if (has("<vtkfile") && has("type=punstructuredgrid")) {
    return FileFormat::pvtu;
  }
  if (has("<vtkfile") && has("type=collection")) {
    return FileFormat::pvd;
  }
  if (has("<vtkfile") || text.starts_with("\n#vtkdatafile")) {
    refuse_file(file,
                "of VTK's formats only .vtu, .pvtu and .pvd are supported, and this is a legacy, polygonal, "
                "structured or multi-block file; apply Merge Blocks or Append Datasets in ParaView, and save "
                "it as .vtu");
  }
  constexpr std::array keywords{"\n*nod",    "\n*element,", "\n*incl",      "\n*nset,",
                                "\n*elset,", "\n*surface,", "\n*material,", "\n*endstep"};
  if (std::ranges::any_of(keywords, has)) {
    return FileFormat::abaqus;
  }
  const auto start = std::string_view(text).substr(std::min(text.find_first_not_of('\n'), text.size()));
  if ((start.starts_with("1c") || start.starts_with("1u") || start.starts_with("2c")) && has("\n2c")) {
    return FileFormat::frd;
  }
  if (head.substr(0, 20).find("  -1") != std::string::npos && starts_as_unv(text)) {
    return FileFormat::unv;
  }
  if (has_bulk_data(text)) {
    return FileFormat::nastran;
  }
  refuse_foreign_extension(file);
  return FileFormat::other;
}

bool holds_results(FileFormat format) {
  return format >= FileFormat::frd && format <= FileFormat::exodus;
}

bool needs_library(FileFormat format) {
  return format == FileFormat::med || (holds_results(format) && format != FileFormat::frd);
}

std::string_view name_of(FileFormat format) {
  constexpr std::array names{
      "Gmsh mesh",  "Abaqus or CalculiX mesh", "Universal file", "Nastran mesh",
      "MED mesh",   "CalculiX result",         "VTK result",     "VTK result in pieces",
      "VTK series", "Exodus result",           "unknown"};
  return names.at(static_cast<std::size_t>(format));
}

}  // namespace tribodamage::mesh
