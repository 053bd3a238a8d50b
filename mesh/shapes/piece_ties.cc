#include "mesh/shapes/piece_ties.h"

#include <set>

namespace tribodamage::mesh {

int PieceTies::piece_count() const {
  std::set<int> tied;
  for (const FacingPair& pair : pairs) {
    tied.insert({cell_pieces[pair.cells[0]], cell_pieces[pair.cells[1]]});
  }
  return static_cast<int>(tied.size());
}

PieceTies find_piece_ties(const Shape& shape,
                          const std::function<std::array<bool, 3>(Face)>& fixed_directions) {
  const ImportedBody& part = *shape.imported;
  const Pieces pieces(part.mesh);
  // A body of revolution cannot move along its radius.
  const int first = shape.geometry == Geometry::axisymmetric ? 1 : 0;
  std::set<std::pair<int, int>> fixed;  // piece and direction
  for (const auto& [face, facets] : part.faces) {
    const std::array<bool, 3> directions = fixed_directions(face);
    for (const FacetNodes& facet : facets) {
      for (const int cell : pieces.facets().cells_at(facet)) {
        for (int d = first; d < part.mesh.dimension; ++d) {
          if (directions[d]) {
            fixed.emplace(pieces.of_cell(cell), d);
          }
        }
      }
    }
  }
  if (std::ssize(fixed) == pieces.count() * (part.mesh.dimension - first)) {
    return {.are_left_apart = !pieces.facing_pairs().empty()};
  }
  PieceTies ties{.pairs = pieces.facing_pairs()};
  for (int cell = 0; cell < std::ssize(part.mesh.cells) && !ties.pairs.empty(); ++cell) {
    ties.cell_pieces.push_back(pieces.of_cell(cell));
  }
  return ties;
}

}  // namespace tribodamage::mesh
