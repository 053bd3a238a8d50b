#pragma once

#include <filesystem>

#include "mesh/import/result_frames.h"

namespace tribodamage::mesh {

/// Every variable is a scalar array under its own name. The regions are the element blocks, and the
/// surfaces are the side sets and node sets. With an empty `visit`, only the mesh is read.
ImportedMesh read_exodus(const std::filesystem::path& file, const FrameVisitor& visit);

}  // namespace tribodamage::mesh
