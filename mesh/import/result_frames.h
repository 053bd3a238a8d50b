#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "mesh/import/mesh_builder.h"

namespace tribodamage::mesh {

struct FieldArray {
  std::string name;
  bool is_on_cells = false;
  int components = 1;
  std::vector<std::string> component_names;  ///< one for each, or empty
  std::vector<double> values;                ///< components running fastest; NaN where the file has none
};

struct ResultFrame {
  double time = 0;
  bool is_mode = false;  ///< a vibration or buckling mode, whose size means nothing and whose time is not one
  int step = 0;          ///< the solver's own, from 1, if it has steps of several frames
  bool is_piece = false;  ///< it has ghost cells, but not the pieces that own them
  std::vector<FieldArray> arrays;
};

/// Gets the frames one at a time, since a series may be far larger than the fields that are wanted of it.
using FrameVisitor = std::function<void(const ImportedMesh&, const ResultFrame&)>;

/// The mesh of a result. It has no unused nodes, since files hold anything or nothing for those.
class ResultMesh {
 public:
  ResultMesh(MeshBuilder builder, const std::filesystem::path& file);

  [[nodiscard]] const ImportedMesh& mesh() const { return mesh_; }
  /// From values for all the draft's nodes or elements, to those for the mesh's nodes or cells.
  [[nodiscard]] FieldArray restricted(FieldArray array) const;

 private:
  ImportedMesh mesh_;
  std::vector<int> node_sources_;
  std::vector<int> cell_sources_;
};

}  // namespace tribodamage::mesh
