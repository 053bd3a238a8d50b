#pragma once

#include <array>
#include <functional>
#include <vector>

#include "mesh/import/pieces.h"
#include "mesh/shapes/imported_body.h"

namespace tribodamage::mesh {

/// Where an imported body's pieces are to be tied.
struct PieceTies {
  std::vector<FacingPair> pairs;
  std::vector<int> cell_pieces;  ///< empty if nothing is tied
  bool are_left_apart = false;   ///< some touch, but none need a tie

  /// Of the pieces that are tied to another.
  [[nodiscard]] int piece_count() const;
};

/// If every piece is fixed in each direction by faces of its own, none are tied. Otherwise all that touch
/// are.
PieceTies find_piece_ties(const Shape& shape,
                          const std::function<std::array<bool, 3>(Face)>& fixed_directions);

}  // namespace tribodamage::mesh
