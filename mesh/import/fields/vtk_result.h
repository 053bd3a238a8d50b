#pragma once

#include <filesystem>

#include "mesh/import/result_frames.h"

namespace tribodamage::mesh {

/// A .vtu or .pvtu: one frame, at the time in its TimeValue, or else at 0.
ImportedMesh read_vtu(const std::filesystem::path& file, const FrameVisitor& visit);

/// A series of those, each frame in one part or several. The frames must all have the same mesh.
ImportedMesh read_pvd(const std::filesystem::path& file, const FrameVisitor& visit);

}  // namespace tribodamage::mesh
