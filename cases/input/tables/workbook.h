#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace tribodamage::cases {

class ZipArchive;

bool is_workbook(const ZipArchive& archive);

/// The sheet of that name, or else the one visible sheet that holds numbers, as text with tabs: row n is line
/// n. Of a workbook from Mitutoyo's SurfTest, only the two columns of the profile. Throws BadInput.
std::string sheet_of_heights(ZipArchive& workbook, const std::optional<std::string>& name);

/// The parts of "tests.xlsx#Steel". A file of that whole name goes first.
struct SheetPath {
  std::filesystem::path file;
  std::optional<std::string> sheet;
};
SheetPath sheet_path(const std::filesystem::path& given);

/// A table or data to fit, from text or from a workbook, whose sheet may be named. Throws BadInput.
std::string read_table_file(const std::filesystem::path& file);

}  // namespace tribodamage::cases
