#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace tribodamage::mesh {

enum class FileFormat : std::uint8_t { gmsh, abaqus, unv, nastran, med, frd, vtu, pvtu, pvd, exodus, other };

/// Told by the content, since extensions are shared. Throws BadInput if the file cannot be read, or is of
/// a related format that is not supported.
FileFormat format_of(const std::filesystem::path& file);

/// Whether its files hold fields, and whether it takes VTK or HDF5 to read them.
bool holds_results(FileFormat format);
bool needs_library(FileFormat format);

/// "Gmsh mesh".
std::string_view name_of(FileFormat format);

}  // namespace tribodamage::mesh
