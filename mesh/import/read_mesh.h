#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/import/imported.h"

namespace tribodamage::mesh {

/// Reads a Gmsh or Abaqus mesh, told apart by content. Throws BadInput, with an empty key, naming the file.
ImportedMesh read_mesh(const std::filesystem::path& file);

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
