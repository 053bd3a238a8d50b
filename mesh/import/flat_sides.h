#pragma once

#include "mesh/import/imported.h"

namespace tribodamage::mesh {

/// Names the facets that lie flat on a side of the body's bounding box as those of a block, unless the file
/// uses that name.
void name_flat_sides(ImportedMesh& mesh);

}  // namespace tribodamage::mesh
