#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "mesh/import/imported.h"
#include "mesh/shapes/shape.h"

namespace tribodamage::mesh {

/// A body that a user has meshed, in metres and in its place.
struct ImportedBody {
  ImportedMesh mesh;                ///< with only the body's own cells
  std::vector<int> cell_materials;  ///< empty if there is one material
  /// The corner nodes of each facet, in rising order. Face::rest and Face::mirror are found when it is
  /// meshed.
  std::map<Face, std::vector<std::vector<int>>> faces;
  /// Another solver's results on this mesh, in SI, and timed from 0 to the period. Its own mesh is empty.
  std::shared_ptr<const ImportedFields> fields;
  /// Only where it is needed: the part moves, and its material takes heat, damage or wear along.
  std::optional<Track> track;
};

}  // namespace tribodamage::mesh
