#pragma once

#include <filesystem>

#include "mesh/import/mesh_file.h"

namespace tribodamage::mesh {

/// The mesh in Nastran's bulk data. Each property is a region, or a surface if its elements are a solid's
/// skin. Sets of constraints and of pressures are the surfaces "SPC 1" and "PLOAD4 1".
MeshFile read_nastran_mesh(const std::filesystem::path& file);

}  // namespace tribodamage::mesh
