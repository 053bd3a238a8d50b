#pragma once

#include <filesystem>

#include "cases/cli/command/command_line.h"

namespace tribodamage::cases {

/// Whether only tribodamage-solver can read the file.
bool needs_vtk(const std::filesystem::path& file);

/// The command, for the files that do not need VTK.
void inspect(const Options& options);

/// The command, for any file. Only tribodamage-solver links it.
void inspect_with_vtk(const Options& options);

}  // namespace tribodamage::cases
