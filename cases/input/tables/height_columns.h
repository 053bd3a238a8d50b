#pragma once

#include <filesystem>
#include <string_view>

#include "cases/input/tables/height_file.h"
#include "cases/input/tables/height_formats.h"

namespace tribodamage::cases {

/// From the text of a profile, a list of x, y and z, or a matrix. Markers have become gaps. Throws as
/// `read_heights` does.
StoredHeights read_height_columns(const std::filesystem::path& file, std::string_view text,
                                  const HeightOptions& options);

}  // namespace tribodamage::cases
