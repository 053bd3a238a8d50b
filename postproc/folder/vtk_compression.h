#pragma once

#include <cstdint>

namespace tribodamage::postproc {

enum class VtkCompression : std::uint8_t { zlib, lz4, none };

/// What TRIBODAMAGE_VTK_COMPRESSION asks for. Without it zlib, which every reader knows. Throws BadInput for
/// another value.
VtkCompression vtk_compression();

}  // namespace tribodamage::postproc
