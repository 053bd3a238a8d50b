#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "mesh/import/facet_table.h"
#include "mesh/import/result_frames.h"

namespace tribodamage::mesh {

/// The body that is taken from the mesh of a result: a region or all of it, perhaps with coincident points
/// merged.
class FieldBody {
 public:
  /// `region` may be empty. Throws BadInput, with the key "region" or "merge_points".
  FieldBody(const ImportedMesh& whole, const std::string& region, bool merges_points);

  /// Its surfaces are those of the file that bound it, its flat sides, and "rest" for what is on no flat
  /// side.
  [[nodiscard]] const ImportedMesh& mesh() const { return mesh_; }
  /// The facets that the material ends at, if those are not its whole boundary: not where the region was cut
  /// out, nor between a cell and finer neighbours.
  [[nodiscard]] const std::optional<std::vector<FacetNodes>>& free_surface() const { return free_surface_; }
  /// How many of the file's points were merged with others, into nodes of this body.
  [[nodiscard]] std::size_t merged_points() const { return merged_points_; }

  /// From values on the whole mesh to those on the body. Merged points take the mean of the body's own.
  [[nodiscard]] FieldArray restricted(const FieldArray& array) const;
  /// Whether merged points all have their node's value, as those of a continuous field do.
  [[nodiscard]] bool is_continuous(const FieldArray& array) const;

 private:
  void name_surfaces(const ImportedMesh& whole, const std::vector<FacetNodes>& boundary);

  ImportedMesh mesh_;
  std::vector<int> cell_sources_;
  std::vector<int> node_of_;  ///< for each point of the file, or -1
  std::vector<bool> is_own_;  ///< for each point: a cell of the body uses it
  std::optional<std::vector<FacetNodes>> free_surface_;
  std::size_t merged_points_ = 0;
};

}  // namespace tribodamage::mesh
