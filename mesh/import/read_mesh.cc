#include "mesh/import/read_mesh.h"

#include <algorithm>
#include <cstddef>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"
#include "mesh/import/abaqus_mesh.h"
#include "mesh/import/file_format.h"
#include "mesh/import/gmsh_mesh.h"
#include "mesh/import/nastran_mesh.h"
#include "mesh/import/scanner.h"
#include "mesh/import/unv_mesh.h"

namespace tribodamage::mesh {
namespace {

constexpr std::size_t max_listed_names = 60;

std::string listing(const std::vector<std::string>& names) {
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(names.size(), max_listed_names); ++i) {
    shown.push_back(fmt::format(R"("{}")", abridged(names[i])));
  }
  if (names.size() > shown.size()) {
    shown.push_back(fmt::format("{} more, which tribodamage inspect lists", names.size() - shown.size()));
  }
  return shown.empty() ? "none" : listed(shown, "and");
}

template <typename Members>
const Members& members_of(const std::map<std::string, Members>& sets, std::string_view name,
                          std::string_view noun, const std::string& key) {
  std::vector<std::string> names;
  names.reserve(sets.size());
  for (const auto& set : sets) {
    names.push_back(set.first);
  }
  const Members& members = sets.at(matching_name(names, name, noun, key));
  if (members.empty()) {
    throw BadInput(key, fmt::format(R"(the file names the {} "{}", but puts nothing of the mesh in it; save )"
                                    "its elements too",
                                    noun, abridged(name)));
  }
  return members;
}

}  // namespace

MeshFile read_mesh_file(const std::filesystem::path& file) {
  switch (format_of(file)) {
    case FileFormat::gmsh:
      return {.mesh = read_gmsh_mesh(file)};
    case FileFormat::abaqus:
      return read_abaqus_mesh(file);
    case FileFormat::unv:
      return read_unv_mesh(file);
    case FileFormat::nastran:
      return read_nastran_mesh(file);
    case FileFormat::exodus:
    case FileFormat::med:
      if (library_mesh_reader() == nullptr) {
        throw NeedsLibrary(file);
      }
      return library_mesh_reader()(file);
    case FileFormat::other:
      refuse_file(file,
                  "it is not a mesh of Gmsh, Abaqus, CalculiX or Nastran, nor an Exodus, MED or UNV file; "
                  "export it as one of those");
    default:
      refuse_file(file, "it holds results; give it as a body's fields, or give a mesh such as .msh or .inp");
  }
}

ImportedMesh read_mesh(const std::filesystem::path& file) {
  return read_mesh_file(file).mesh;
}

MeshReader& library_mesh_reader() {
  static MeshReader reader = nullptr;
  return reader;
}

std::string matching_name(const std::vector<std::string>& names, std::string_view name, std::string_view noun,
                          const std::string& key) {
  std::vector<std::string> alike;
  for (const auto& known : names) {
    if (known == name) {
      return known;
    }
    if (lower_case(known) == lower_case(name)) {
      alike.push_back(known);
    }
  }
  if (alike.size() == 1) {
    return alike.front();
  }
  const auto nearest = alike.empty() ? nearest_name(name, names) : std::nullopt;
  throw BadInput(key, fmt::format(R"(there is no {} "{}"; {}the file has {})", noun, abridged(name),
                                  nearest ? fmt::format(R"(did you mean "{}"? In all, )", *nearest) : "",
                                  listing(names)));
}

const std::vector<int>& find_name(const std::map<std::string, std::vector<int>>& regions,
                                  std::string_view name, const std::string& key) {
  return members_of(regions, name, "region", key);
}

const std::vector<std::vector<int>>& find_name(
    const std::map<std::string, std::vector<std::vector<int>>>& surfaces, std::string_view name,
    const std::string& key) {
  return members_of(surfaces, name, "surface", key);
}

}  // namespace tribodamage::mesh
