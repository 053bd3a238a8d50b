#pragma once

#include <filesystem>

#include "mesh/import/mesh_file.h"

namespace tribodamage::mesh {

/// The mesh of an I-DEAS universal file, as SALOME, NX and Gmsh write it. Its groups are the regions and
/// surfaces.
MeshFile read_unv_mesh(const std::filesystem::path& file);

}  // namespace tribodamage::mesh
