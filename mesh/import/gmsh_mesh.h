#pragma once

#include <filesystem>

#include "mesh/import/imported.h"

namespace tribodamage::mesh {

/// Formats 2.x and 4.x, text and binary. Gmsh itself is not used, as it would run a script found beside the
/// mesh.
ImportedMesh read_gmsh_mesh(const std::filesystem::path& file);

}  // namespace tribodamage::mesh
