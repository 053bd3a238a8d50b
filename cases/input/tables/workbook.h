#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "materials/base/limits.h"

namespace tribodamage::cases {

class ZipArchive;

bool is_workbook(const ZipArchive& archive);

/// The sheet of that name, or else the one visible sheet that holds numbers, as text with tabs: row n is line
/// n. `limit` is on its bytes. Throws BadInput.
std::string sheet_text(ZipArchive& workbook, const std::optional<std::string>& name, const Limit& limit);

/// A table or data to fit, from text or from a workbook, whose sheet may be named as in "tests.xlsx#Steel".
/// Throws BadInput.
std::string read_table_file(const std::filesystem::path& file);

}  // namespace tribodamage::cases
