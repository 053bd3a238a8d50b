#pragma once

#include <filesystem>

#include <vtkXMLDataElement.h>

namespace tribodamage::mesh {

/// VTK allocates what the XML of a .vtu promises before it reads any value. Throws BadInput if that is more
/// than the file can hold, or past a limit or the machine's memory.
void check_promised_size(const std::filesystem::path& file, vtkXMLDataElement& root);

}  // namespace tribodamage::mesh
