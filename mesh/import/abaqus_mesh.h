#pragma once

#include <filesystem>

#include "mesh/import/imported.h"

namespace tribodamage::mesh {

/// The mesh of an Abaqus or CalculiX input deck. What belongs to an instance is named "INSTANCE.NAME".
ImportedMesh read_abaqus_mesh(const std::filesystem::path& file);

}  // namespace tribodamage::mesh
