#pragma once

#include <vector>

#include "mesh/cells/mesh.h"
#include "mesh/import/cell_type.h"

namespace tribodamage::mesh {

/// How a cell of a file becomes the full quadratic cell of its kind.
struct FileCell {
  struct Node {
    Weights linear;     ///< on the corners, as the file's cell numbers them
    Weights from_file;  ///< on all of that cell's nodes
  };
  CellKind kind = CellKind::triangle;
  std::vector<Node> nodes;  ///< in the order of its ReferenceElement
};

template <int dim>
FileCell file_cell(CellType type);

}  // namespace tribodamage::mesh
