#include "cases/cli/inspect/inspect.h"

#include <iostream>
#include <optional>

#include <fmt/core.h>

#include "cases/cli/command/outcome.h"
#include "cases/cli/command/signals.h"
#include "cases/cli/inspect/inspection.h"
#include "cases/input/tables/height_file.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/import/file_format.h"
#include "mesh/import/frd_result.h"
#include "mesh/import/read_mesh.h"
#include "mesh/surface/gaps.h"
#include "mesh/surface/roughness.h"
#include "postproc/folder/output_folder.h"
#include "postproc/summary/summary_table.h"

namespace tribodamage::cases {
namespace {

using mesh::FileFormat;

/// A length such as "2 um", or with `is_unit` the size of a unit such as "um". Nothing if the flag is absent.
std::optional<double> metres(std::string_view flag, const std::optional<std::string>& text,
                             bool is_unit = false) {
  if (!text) {
    return std::nullopt;
  }
  try {
    if (!is_unit) {
      return in_si(*text, "m");
    }
    if (const auto found = conversion(*text, "m")) {
      return found->scale;
    }
    throw BadInput("", "it is not a unit of length; use one such as mm, um or nm");
  } catch (const BadInput& fault) {
    throw BadInput("", fmt::format(R"({} "{}": {})", flag, abridged(*text), fault.what()));
  }
}

Inspection inspect_heights(const InspectOptions& options) {
  HeightOptions units{.length = metres("--length-unit", options.length_unit, true),
                      .height = metres("--height-unit", options.height_unit, true),
                      .spacing = metres("--spacing", options.spacing)};
  if (units.spacing && *units.spacing <= 0) {
    throw BadInput("", fmt::format(R"(--spacing "{}": it must be above zero)", abridged(*options.spacing)));
  }
  try {
    units.no_data = options.no_data ? no_data_markers(*options.no_data) : std::nullopt;
  } catch (const BadInput& fault) {
    throw BadInput("", fmt::format(R"(--no-data "{}": {})", abridged(*options.no_data), fault.what()));
  }
  HeightScan scan;
  mesh::HeightMap& map = scan.map;
  try {
    scan = read_heights(options.file, units);
  } catch (const BadInput& fault) {
    if (fault.key().empty()) {
      throw;
    }
    throw BadInput("", fmt::format("--{}: {}", replaced(fault.key(), {{"_", "-"}}), fault.what()));
  }
  if (options.from || options.to) {
    map =
        mesh::cropped(map, metres("--from", options.from).value_or(map.start_x),
                      metres("--to", options.to).value_or(map.start_x + ((map.columns - 1) * map.spacing_x)));
  }
  if (map.heights.size() - mesh::count_gaps(map) < 3) {
    throw BadInput("", "fewer than 3 points were measured between --from and --to; widen the range");
  }
  std::cerr << postproc::warnings_text(scan.warnings);
  return describe_heights(map);
}

/// `other` for heights.
FileFormat format_to_inspect(const std::filesystem::path& file) {
  return is_instrument_file(file) ? FileFormat::other : mesh::format_of(file);
}

Inspection inspect_file(const InspectOptions& options, FrameReader read_frames) {
  const FileFormat format = format_to_inspect(options.file);
  if (format == FileFormat::other) {
    return inspect_heights(options);
  }
  if (options.length_unit || options.height_unit || options.spacing || options.no_data || options.from ||
      options.to) {
    throw BadInput("",
                   fmt::format("{}: units, spacing and range are for profiles and height maps, and this is "
                               "not one; leave those flags out",
                               options.file.string()));
  }
  FieldSurvey survey;
  if (!mesh::holds_results(format)) {
    return describe_mesh(mesh::name_of(format), mesh::read_mesh_file(options.file), survey);
  }
  const mesh::MeshFile found{.mesh = read_frames(options.file, [&](const auto& /*mesh*/, const auto& frame) {
                               throw_if_stopped();
                               survey.add(frame);
                             })};
  return describe_mesh(mesh::name_of(format), found, survey);
}

}  // namespace

bool needs_vtk(const std::filesystem::path& file) {
  return mesh::needs_library(format_to_inspect(file));
}

void inspect(const Options& options, FrameReader read_frames) {
  const Inspection inspection = inspect_file(options.inspect, read_frames);
  if (options.out) {
    postproc::OutputFolder folder(*options.out, options.force);
    folder.write_text("summary.json", inspection.json);
    folder.publish();
  }
  print_result(inspection.table);
}

void inspect(const Options& options) {
  inspect(options, mesh::read_frd);
}

}  // namespace tribodamage::cases
