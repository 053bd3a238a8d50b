#pragma once

#include <filesystem>

#include "mesh/import/mesh_file.h"

namespace tribodamage::mesh {

/// The one mesh of a MED file, as SALOME and code_aster write it. Its groups are the regions and surfaces.
MeshFile read_med_mesh(const std::filesystem::path& file);

}  // namespace tribodamage::mesh
