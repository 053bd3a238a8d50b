#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "mesh/import/cell_type.h"

// What other programs' files hold, as plain arrays, in the files' own units.
namespace tribodamage::mesh {

struct ImportedCell {
  CellType type = CellType::triangle3;
  std::vector<int> nodes;  ///< indices into ImportedMesh::nodes; the cell may turn either way
  std::string label;       ///< its number in the file, for messages
};

struct ImportedMesh {
  int dimension = 0;                                ///< of its highest cells; a plane mesh has z = 0
  std::vector<std::array<double, 3>> nodes;         ///< some may be unused, and coincident ones stay apart
  std::vector<ImportedCell> cells;                  ///< only those of the highest dimension
  std::map<std::string, std::vector<int>> regions;  ///< their cells, in rising order
  /// The corner nodes of each facet, in rising order. A set of nodes gives the boundary facets within it.
  /// A surface or a region is empty if the file names it and puts nothing in it.
  std::map<std::string, std::vector<std::vector<int>>> surfaces;
  int lower_cells = 0;  ///< how many points, lines and facets the file has beside `cells`
};

/// Stress and temperature at one instant, a value after another for each node or for each cell.
struct ImportedInstant {
  double time = 0;
  std::vector<double> stress;       ///< xx yy zz xy yz xz, or one scalar
  std::vector<double> temperature;  ///< empty if none was asked for
};

struct ImportedFields {
  ImportedMesh mesh;
  bool stress_is_scalar = false;
  bool stress_is_on_cells = false;
  bool temperature_is_on_cells = false;
  std::vector<ImportedInstant> instants;  ///< at least one, in rising time
  std::vector<double> skipped_times;      ///< of steps that lack a chosen field, or hold vibration modes
};

/// Heights on a regular grid, with x running fastest. A profile has one row.
struct HeightMap {
  double spacing_x = 0;
  double spacing_y = 0;
  int columns = 0;
  std::vector<double> heights;  ///< outward from the body
  double start_x = 0;           ///< of the first column, on the instrument's scale

  [[nodiscard]] int rows() const { return columns == 0 ? 0 : static_cast<int>(heights.size()) / columns; }
};

}  // namespace tribodamage::mesh
