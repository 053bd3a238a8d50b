#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace tribodamage {

/// The most that an input may hold of something: "a table has at most 100000 lines".
struct Limit {
  std::string_view subject;
  std::size_t most = 0;
  std::string_view items;
  std::string_view remedy;

  /// "100000 lines", or "16 MiB".
  [[nodiscard]] std::string amount() const;
  /// The refusal, with its remedy.
  [[nodiscard]] std::string rule() const;
  /// Throws BadInput with the rule.
  void enforce(std::size_t count) const;
};

// Each is far above real use, and is checked before the memory that it guards is taken.
namespace limits {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

// Cases and reliability models.
inline constexpr Limit text_file{"a case, model, table or file of data", 16 * mebibyte, "bytes",
                                 "check that it is the right file"};
inline constexpr Limit whole_case{"a case with its includes and tables", 16 * mebibyte, "bytes",
                                  "thin them out"};
inline constexpr Limit includes{"a case or model", 100, "included files", "join some"};
inline constexpr Limit nesting{"a case or model", 16, "levels of nested tables and lists", "flatten it"};
inline constexpr Limit keys{"a TOML table", 10'000, "keys", "check that it is the right file"};
inline constexpr Limit entries{"a list of materials, boundaries, probes or the like", 1000, "entries",
                               "remove some"};
inline constexpr Limit transitions{"a state graph", 20'000, "transitions", "merge some states"};
inline constexpr Limit times{"a list of times", 1000, "values", "thin it out"};
inline constexpr Limit name{"a name", 100, "bytes", "shorten it"};
inline constexpr Limit formula{"a formula", 4000, "bytes", "use a table"};
inline constexpr Limit unit{"a unit", 100, "bytes", "shorten it"};

// Tables, and data to fit.
inline constexpr Limit table_lines{"a table or file of data", 100'000, "lines", "thin it out"};
inline constexpr Limit table_rows{"a case", 1'000'000, "rows in all its tables", "thin them out"};
inline constexpr Limit row_cells{"a row", 1'000'000, "cells", "break it into lines"};

// Workbooks and X3P files are archives.
inline constexpr Limit unpacked{"what is unpacked from a workbook or an X3P file", 256 * mebibyte, "bytes",
                                "crop it, or remove the sheets that are not needed"};
inline constexpr Limit archive_parts{"a workbook or an X3P file", 10'000, "parts",
                                     "check that it is the right file"};
inline constexpr Limit sheets{"a workbook", 100, "sheets", "remove those that are not needed"};

// Profiles and height maps.
inline constexpr Limit height_file{"a file of heights", 256 * mebibyte, "bytes", "crop it"};
inline constexpr Limit height_points{"a profile or height map", std::size_t{1} << 24U, "points", "crop it"};
inline constexpr Limit resampling{"a resampled profile", 100, "points for each one given",
                                  "remove the points that stand apart or nearly coincide"};
inline constexpr Limit grid_gaps{"a list of x, y and z", 20, "places in its grid for each point given",
                                 "crop it to what was measured"};
inline constexpr Limit filter{"the filter of a rough surface", 20'000'000'000, "terms",
                              "shorten the cutoff, or thin out the heights"};

// Meshes and results.
inline constexpr Limit mesh_file{"a mesh with its includes, or a CalculiX result", 2048 * mebibyte, "bytes",
                                 "write less to it"};
inline constexpr Limit deck_files{"a deck", 1000, "included files", "join some"};
inline constexpr Limit instances{"a deck", 10'000, "instances", "export only the bodies that are needed"};
inline constexpr Limit nested_systems{"a Nastran deck", 100, "coordinate systems that rest each on the next",
                                      "break their cycle, or export the nodes in the basic system"};
inline constexpr Limit pieces{"a frame of a result", 100'000, "pieces", "join them in ParaView"};
inline constexpr Limit nodes{"a mesh", 100'000'000, "nodes", "coarsen it, or cut out the part that matters"};
inline constexpr Limit elements{"a mesh", 50'000'000, "elements",
                                "coarsen it, or cut out the part that matters"};
inline constexpr Limit sets{"a mesh", 100'000, "named sets and surfaces", "remove those that are not needed"};
inline constexpr Limit set_members{"a mesh", 100, "members of sets for each node and element",
                                   "remove the sets that are not needed"};
inline constexpr Limit components{"a field", 1000, "components", "leave it out of the output"};
inline constexpr Limit frames{"a result", 100'000, "frames", "write only those of one cycle"};

/// A test holds docs/limits.md to this.
inline constexpr std::array all{
    text_file,   whole_case,    includes,   nesting,        keys,        entries,       transitions,
    times,       name,          formula,    unit,           table_lines, table_rows,    row_cells,
    unpacked,    archive_parts, sheets,     grid_gaps,      height_file, height_points, resampling,
    filter,      mesh_file,     deck_files, instances,      nodes,       elements,      sets,
    set_members, components,    frames,     nested_systems, pieces};

}  // namespace limits
}  // namespace tribodamage
