#pragma once

#include <filesystem>

namespace tribodamage::mesh {

/// Throws BadInput if a classic netCDF file is shorter than its header says. The library would read the
/// missing values as zeros. HDF5 makes this check itself.
void check_netcdf_length(const std::filesystem::path& file);

}  // namespace tribodamage::mesh
