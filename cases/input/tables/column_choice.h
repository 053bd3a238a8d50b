#pragma once

#include <filesystem>
#include <vector>

#include "cases/input/tables/height_formats.h"
#include "cases/input/tables/height_table.h"

namespace tribodamage::cases {

/// Leaves x, perhaps y, and the heights, in that order, unless the table is of heights alone.
void choose_height_columns(const std::filesystem::path& file, std::vector<HeightTable::Column>& columns,
                           std::vector<solver::Warning>& warnings);

}  // namespace tribodamage::cases
