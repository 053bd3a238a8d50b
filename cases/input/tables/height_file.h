#pragma once

#include <filesystem>
#include <optional>

#include "mesh/import/imported.h"

namespace tribodamage::cases {

/// For what a file does not say. One that contradicts the file is refused.
struct HeightUnits {
  std::optional<double> length;   ///< metres in the file's unit of x and y
  std::optional<double> height;   ///< metres in its unit of height
  std::optional<double> spacing;  ///< in metres, for a file of heights alone
};

/// A profile, a list of x, y and z, or a matrix: in metres, evenly spaced, and not levelled. Throws BadInput,
/// with the key "length_unit", "height_unit" or "spacing" where that is missing or at fault, else an empty
/// one.
mesh::HeightMap read_heights(const std::filesystem::path& file, const HeightUnits& units);

}  // namespace tribodamage::cases
