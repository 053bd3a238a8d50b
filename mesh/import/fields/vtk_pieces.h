#pragma once

#include <cstddef>
#include <filesystem>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <vtkUnstructuredGrid.h>

#include "mesh/import/result_frames.h"

namespace tribodamage::mesh {

/// The pieces of one frame, side by side and without their ghost cells. Their points are not merged.
class VtkPieces {
 public:
  void add(vtkUnstructuredGrid& grid, const std::filesystem::path& file);

  [[nodiscard]] bool has_ghosts() const { return has_ghosts_; }
  /// Each value of a cell array of few whole numbers is a region, such as "material=2". `file` is for
  /// messages.
  std::pair<ImportedMesh, ResultFrame> take(const std::filesystem::path& file);

 private:
  void add_values(vtkDataArray& source, bool is_on_cells, std::size_t first,
                  const std::vector<vtkIdType>& tuples, const std::filesystem::path& file);
  void name_regions(const FieldArray& labels);

  MeshBuilder builder_;
  ResultFrame frame_;
  std::set<std::string> label_names_;  ///< of the cell arrays of whole numbers
  double values_ = 0;                  ///< in all the arrays
  int pieces_ = 0;
  bool has_ghosts_ = false;
};

}  // namespace tribodamage::mesh
