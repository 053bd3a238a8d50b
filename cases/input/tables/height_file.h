#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "cases/input/tables/no_data.h"
#include "mesh/import/imported.h"
#include "solver/problem/summary.h"

namespace tribodamage::cases {

/// For what a file does not say. A unit or spacing that contradicts the file is refused.
struct HeightOptions {
  std::optional<double> length;   ///< metres in the file's unit of x and y
  std::optional<double> height;   ///< metres in its unit of height
  std::optional<double> spacing;  ///< in metres, for a file of heights alone
  NoDataMarkers no_data;
};

struct HeightScan {
  mesh::HeightMap map;  ///< in metres, evenly spaced, not levelled, and NaN where nothing was measured
  std::vector<solver::Warning> warnings;
};

/// A profile or a height map, in any format that is read. Throws BadInput, with the key "length_unit",
/// "height_unit" or "spacing" where that is missing or at fault, else an empty one.
HeightScan read_heights(const std::filesystem::path& file, const HeightOptions& options);

/// Whether it starts as an instrument's format does, read or not. Such bytes may chance to look like a mesh.
bool is_instrument_file(const std::filesystem::path& file);

}  // namespace tribodamage::cases
