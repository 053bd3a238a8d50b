#pragma once

#include <array>
#include <vector>

#include "mesh/import/imported.h"

namespace tribodamage::mesh {

/// Its corner nodes, in rising order.
using FacetNodes = std::vector<int>;

/// The facets of a mesh's cells, for turning what a file calls a surface into facets. The mesh must outlive
/// it.
class FacetTable {
 public:
  explicit FacetTable(const ImportedMesh& mesh);

  [[nodiscard]] bool contains(const FacetNodes& facet) const;
  /// The boundary facets that have all their nodes among `nodes`. If those are only corners, corners suffice.
  [[nodiscard]] std::vector<FacetNodes> boundary_within(const std::vector<int>& nodes) const;
  [[nodiscard]] std::vector<FacetNodes> boundary_of(const std::vector<int>& cells) const;
  /// The cell and the side of each boundary facet.
  [[nodiscard]] std::vector<std::array<int, 2>> boundary_sides() const;
  /// The cells that have this facet.
  [[nodiscard]] std::vector<int> cells_at(const FacetNodes& facet) const;
  /// The pairs of cells that share a facet.
  [[nodiscard]] std::vector<std::array<int, 2>> neighbours() const;

 private:
  struct Entry {
    std::array<int, 4> corners;  ///< rising, and padded with -1
    int cell;
    int side;
  };

  [[nodiscard]] FacetNodes nodes_of(const Entry& entry) const;

  const ImportedMesh* mesh_;
  std::vector<Entry> entries_;  ///< by their corners
  std::vector<Entry> boundary_;
  std::vector<bool> is_edge_node_;
};

/// Side 0 is Abaqus's face S1.
FacetNodes facet_of(const ImportedCell& cell, int side);

}  // namespace tribodamage::mesh
