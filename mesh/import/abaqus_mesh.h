#pragma once

#include <filesystem>

#include "mesh/import/mesh_file.h"

namespace tribodamage::mesh {

/// The mesh of an Abaqus or CalculiX input deck. What belongs to an instance is named "INSTANCE.NAME".
MeshFile read_abaqus_mesh(const std::filesystem::path& file);

}  // namespace tribodamage::mesh
