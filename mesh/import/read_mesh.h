#pragma once

#include <filesystem>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/import/mesh_file.h"

namespace tribodamage::mesh {

/// Reads a mesh of any format, told by its content. Throws BadInput, with an empty key, naming the file.
MeshFile read_mesh_file(const std::filesystem::path& file);
ImportedMesh read_mesh(const std::filesystem::path& file);

/// Exodus and MED meshes need libraries that the light program does not load. A program that links
/// mesh/import/fields has their reader here, and in any other reading such a mesh throws NeedsLibrary.
using MeshReader = MeshFile (*)(const std::filesystem::path&);
MeshReader& library_mesh_reader();

class NeedsLibrary : public std::runtime_error {
 public:
  explicit NeedsLibrary(const std::filesystem::path& file)
      : std::runtime_error(file.string() + ": this program cannot read Exodus or MED files") {}
};

/// `name` as it is spelt among `names`. Letter case counts only between names that differ in nothing else.
/// Throws BadInput with `key`, listing the names; `noun` is "region", "surface" or "field".
std::string matching_name(const std::vector<std::string>& names, std::string_view name, std::string_view noun,
                          const std::string& key);

/// The region or surface of that name, as `matching_name` finds it. One that is empty is refused too.
const std::vector<int>& find_name(const std::map<std::string, std::vector<int>>& regions,
                                  std::string_view name, const std::string& key = "");
const std::vector<std::vector<int>>& find_name(
    const std::map<std::string, std::vector<std::vector<int>>>& surfaces, std::string_view name,
    const std::string& key = "");

}  // namespace tribodamage::mesh
