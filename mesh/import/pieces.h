#pragma once

#include <array>
#include <vector>

#include "mesh/import/facet_table.h"

namespace tribodamage::mesh {

/// Two boundary facets of different pieces that are opposed, and near enough that they may touch.
struct FacingPair {
  std::array<int, 2> cells{};
  std::array<FacetNodes, 2> facets;
  double tolerance = 0;  ///< a smaller gap is only that of rounding, or of flat facets on a curved surface
  bool touches = false;  ///< they are certain to share an area
};

/// The parts of a mesh whose cells hang together by their facets. The mesh must outlive it.
class Pieces {
 public:
  explicit Pieces(const ImportedMesh& mesh);

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int of_cell(int cell) const { return of_cell_[cell]; }
  [[nodiscard]] const FacetTable& facets() const { return facets_; }
  /// Between the pieces that touch somewhere.
  [[nodiscard]] std::vector<FacingPair> facing_pairs() const;

 private:
  const ImportedMesh* mesh_;
  FacetTable facets_;
  std::vector<int> of_cell_;
  int count_ = 0;
};

}  // namespace tribodamage::mesh
