#pragma once

#include <filesystem>

#include "mesh/import/result_frames.h"

namespace tribodamage::mesh {

/// A CalculiX result, text or binary. Its regions are the materials.
ImportedMesh read_frd(const std::filesystem::path& file, const FrameVisitor& visit);

}  // namespace tribodamage::mesh
