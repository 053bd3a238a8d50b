#pragma once

#include <cstdint>
#include <vector>

#include "mesh/import/pieces.h"

// Which pieces of a mesh are a body, where the mesh may also hold the other body of the pair.
namespace tribodamage::mesh {

/// What a case says of a cell for one body. A later claim is stronger.
enum class Claim : std::uint8_t {
  none,
  member,  ///< it is in the body's region
  rest,  ///< the same, where no cell has the working surface, which is then a side of the body's bounding box
  material,  ///< it is in one of the body's `regions`
  held,
  working
};

/// Of each cell. `cell_materials` is empty if there is one material.
std::vector<Claim> claims_on(const ImportedMesh& mesh, const Pieces& pieces,
                             const std::vector<int>& cell_materials, const std::vector<FacetNodes>& held,
                             const std::vector<FacetNodes>& working);

/// Carries the claims on `other` to the same cells of `mesh`. Both are cells of one file.
std::vector<Claim> same_cells_in(const ImportedMesh& mesh, const ImportedMesh& other,
                                 const std::vector<Claim>& claims);

struct PieceChoice {
  std::vector<int> cells;  ///< the body's, rising
  int strays = 0;          ///< how many pieces are of neither body
  int merged_cell = -1;    ///< of a piece that has both working surfaces, if there is one
  int disputed_cell = -1;  ///< of a piece that neither body claims more, and that touches both
};

/// The body has the pieces that it claims more than the other does, and those that touch them and are not the
/// other's. If they are not `in_one_place`, the two may instead be copies of one part.
PieceChoice choose_pieces(const ImportedMesh& mesh, const Pieces& pieces, const std::vector<Claim>& own,
                          const std::vector<Claim>& other, bool in_one_place);

/// Drops the other cells. A surface that lies on both kinds loses its facets on those.
void keep_cells(ImportedMesh& mesh, const std::vector<int>& cells);

}  // namespace tribodamage::mesh
