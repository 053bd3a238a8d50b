#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "mesh/import/imported.h"

namespace tribodamage::mesh {

/// What the type of a plane element says of the third direction.
enum class PlaneModel : std::uint8_t { unstated, plane_strain, plane_stress, axisymmetric };

struct StatedType {
  PlaneModel model = PlaneModel::unstated;
  std::vector<int> members;  ///< in rising order
};

/// A mesh, with what else its file tells the user of it.
struct MeshFile {
  ImportedMesh mesh;
  std::map<std::string, StatedType> stated_types;  ///< of its cells, by the file's name for each: "CAX4"
  std::vector<std::string> remarks;                ///< sentences on what was left out or overruled
};

}  // namespace tribodamage::mesh
