#pragma once

#include <map>
#include <vector>

#include "mesh/import/cell_type.h"
#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// How a kind of cell lies in the quadratic tensor cell.
struct CellLayout {
  struct Node {
    Weights linear;     ///< on the corners, as the file's cell numbers them
    Weights from_file;  ///< on all of that cell's nodes
    /// On other tensor nodes. Empty unless it lies off the middle of a collapsed edge or face.
    Weights constraint;
  };
  std::vector<Node> nodes;  ///< in tensor order
};

const CellLayout& layout_of(CellType type);

}  // namespace tribodamage::mesh
