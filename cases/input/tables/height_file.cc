#include "cases/input/tables/height_file.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/height_columns.h"
#include "cases/input/tables/height_formats.h"
#include "cases/input/tables/workbook.h"
#include "cases/input/tables/zip_archive.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/import/scanner.h"
#include "mesh/surface/gaps.h"

namespace tribodamage::cases {
namespace {

/// For a format whose header gives all its lengths.
StoredHeights with_own_scales(const std::filesystem::path& file, StoredHeights stored,
                              const HeightOptions& options) {
  for (const auto& [key, given] : {std::pair("length_unit", options.length),
                                   {"height_unit", options.height},
                                   {"spacing", options.spacing}}) {
    if (given) {
      throw BadInput(
          key, fmt::format("{}: its header gives its spacing and units; leave this out", file.string()));
    }
  }
  stored.markers = clear_markers(stored.map.heights, options.no_data);
  if (stored.map.columns == 1) {  // a profile along y
    stored.map.columns = static_cast<int>(stored.map.heights.size());
    stored.map.spacing_x = stored.map.spacing_y;
  }
  stored.map.spacing_y = stored.map.rows() == 1 ? 0 : stored.map.spacing_y;
  return stored;
}

StoredHeights read_stored_heights(const std::filesystem::path& file, const HeightOptions& options) {
  const SheetPath path = sheet_path(file);
  std::string bytes = mesh::read_bytes(path.file, limits::height_file);
  const auto read_by = [&](const auto& reader, auto& source) {
    return with_own_scales(file, mesh::naming(file, [&] { return reader(source); }), options);
  };
  if (const auto format = foreign_height_format(bytes, file.extension().string()); !format.empty()) {
    mesh::refuse_file(file,
                      fmt::format("it is in {} format, which is not read; export it as X3P, SDF or text from "
                                  "the instrument's program, or open it in Gwyddion and save it so",
                                  format));
  }
  if (ZipArchive::is_one(bytes)) {
    ZipArchive archive = mesh::naming(file, [&] { return ZipArchive(bytes); });
    if (is_workbook(archive)) {
      return read_height_columns(
          file, plain_typography(mesh::naming(file, [&] { return sheet_of_heights(archive, path.sheet); })),
          options);
    }
    if (!is_x3p(archive)) {
      mesh::refuse_file(file,
                        "it is an archive, and neither an X3P file nor an .xlsx workbook; unpack it, or save "
                        "it as one of those");
    }
    return read_by(read_x3p, archive);
  }
  if (is_digital_surf(bytes)) {
    return read_by(read_digital_surf, bytes);
  }
  if (is_sdf(bytes) && bytes.starts_with('b')) {
    return read_by(read_sdf, bytes);
  }
  const std::string text = mesh::as_text(file, std::move(bytes));
  if (is_sdf(text) || is_spip(text)) {
    return read_by(is_sdf(text) ? read_sdf : read_spip, text);
  }
  return read_height_columns(file, text, options);
}

solver::Warning gap_warning(std::size_t gaps, std::size_t points, const std::vector<double>& markers) {
  std::vector<std::string> names(markers.size());
  std::ranges::transform(markers, names.begin(),
                         [](double marker) { return fmt::format("{:.10g}", marker); });
  const std::string by_markers =
      markers.empty()
          ? ""
          : fmt::format(R"( It marks such points with {}; if that is a height, set no_data to "none".)",
                        listed(names, "and"));
  return {.code = "heights_filled",
          .message =
              fmt::format("{} of its {} points ({:.3g} %) {} not measured, and a run fills {} smoothly from "
                          "the points around.{}{}",
                          gaps, points, 100.0 * static_cast<double>(gaps) / static_cast<double>(points),
                          gaps == 1 ? "was" : "were", gaps == 1 ? "it" : "them", by_markers,
                          10 * gaps > points
                              ? " So much filling makes the surface too smooth; crop it to what was measured."
                              : "")};
}

}  // namespace

HeightScan read_heights(const std::filesystem::path& file, const HeightOptions& options) {
  auto [map, scale, markers, warnings] = read_stored_heights(file, options);
  const std::size_t gaps = mesh::count_gaps(map);
  if (map.heights.size() - gaps < 3) {
    mesh::refuse_file(
        file,
        fmt::format("only {} of its {} points were measured, and it needs 3; check that it is the right file",
                    map.heights.size() - gaps, map.heights.size()));
  }
  const auto is_sound = [](double metres) { return std::abs(metres) < 1e70; };  // its square is finite too
  // No height that is left is beyond 1e20.
  if (!is_sound(scale) || scale == 0 || !is_sound(map.start_x) || !is_sound(map.spacing_x) ||
      !is_sound(map.spacing_y) || map.spacing_x <= 0 || (map.rows() > 1 && map.spacing_y <= 0)) {
    mesh::refuse_file(file,
                      "its spacing or scale is negative, or far too large or too small for a length; check "
                      "its numbers and their units");
  }
  for (double& height : map.heights) {
    height *= scale;
  }
  if (gaps > 0) {
    warnings.push_back(gap_warning(gaps, map.heights.size(), markers));
  }
  for (solver::Warning& warning : warnings) {
    warning.message = fmt::format("{}: {}", file.string(), warning.message);
  }
  return {.map = std::move(map), .warnings = std::move(warnings)};
}

bool is_instrument_file(const std::filesystem::path& file) {
  constexpr std::size_t past_text_headers = 1 << 17;
  const std::string start = mesh::read_start(sheet_path(file).file, past_text_headers);
  return ZipArchive::is_one(start) || is_digital_surf(start) || is_sdf(start) || is_spip(start) ||
         !foreign_height_format(start, file.extension().string()).empty();
}

}  // namespace tribodamage::cases
