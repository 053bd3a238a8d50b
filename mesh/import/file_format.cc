#include "mesh/import/file_format.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>

#include "mesh/import/scanner.h"
#include "materials/base/text.h"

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

}  // namespace

FileFormat format_of(const std::filesystem::path& file) {
  const std::string head = read_start(file, head_size);
  if (head.starts_with("\x89HDF") || (head.starts_with("CDF") && head.size() > 3 && head[3] < '\t')) {
    return FileFormat::exodus;
  }
  const std::string text = squeezed(head);
  const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  if (has("\n$meshformat")) {
    return FileFormat::gmsh;
  }
  if (has("\n$nod\n")) {
    refuse_file(file, "Gmsh's format 1 is not supported; save the mesh in format 2.2 or 4.1");
  }
  if (has("<vtkfile") && has("type=unstructuredgrid")) {
    return FileFormat::vtu;
  }
  if (has("<vtkfile") && has("type=collection")) {
    return FileFormat::pvd;
  }
  if (has("<vtkfile") || text.starts_with("\n#vtkdatafile")) {
    refuse_file(
        file,
        "of VTK's formats only .vtu and .pvd are supported, and this is a legacy, parallel, polygonal, "
        "structured or multi-block file; save it from ParaView as one .vtu");
  }
  constexpr std::array keywords{"\n*node",  "\n*element,", "\n*include,",
                                "\n*nset,", "\n*elset,",   "\n*surface,"};
  if (std::ranges::any_of(keywords, has)) {
    return FileFormat::abaqus;
  }
  const auto start = std::string_view(text).substr(std::min(text.find_first_not_of('\n'), text.size()));
  const bool starts_as_frd = start.starts_with("1c") || start.starts_with("1u") || start.starts_with("2c");
  return starts_as_frd && has("\n2c") ? FileFormat::frd : FileFormat::other;
}

std::string_view name_of(FileFormat format) {
  constexpr std::array names{"Gmsh mesh",  "Abaqus or CalculiX mesh", "CalculiX result", "VTK result",
                             "VTK series", "Exodus result",           "unknown"};
  return names.at(static_cast<std::size_t>(format));
}

}  // namespace tribodamage::mesh
