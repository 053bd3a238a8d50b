#include "mesh/import/result_frames.h"

#include <cstddef>
#include <utility>

namespace tribodamage::mesh {

ResultMesh::ResultMesh(MeshBuilder builder, const std::filesystem::path& file) {
  const int dimension = builder.dimension();
  for (int element = 0; std::cmp_less(element, builder.elements.size()); ++element) {
    if (builder.elements[element].dimension == dimension) {
      cell_sources_.push_back(element);
    }
  }
  mesh_ = finished(std::move(builder), file);

  std::vector<int> index(mesh_.nodes.size(), -1);
  for (const auto& cell : mesh_.cells) {
    for (const int node : cell.nodes) {
      index[node] = 0;
    }
  }
  for (int node = 0; std::cmp_less(node, index.size()); ++node) {
    if (index[node] == 0) {
      index[node] = static_cast<int>(node_sources_.size());
      mesh_.nodes[index[node]] = mesh_.nodes[node];
      node_sources_.push_back(node);
    }
  }
  mesh_.nodes.resize(node_sources_.size());
  for (auto& cell : mesh_.cells) {
    for (int& node : cell.nodes) {
      node = index[node];
    }
  }
  for (auto& [name, facets] : mesh_.surfaces) {
    for (std::vector<int>& facet : facets) {
      for (int& node : facet) {
        node = index[node];  // which keeps their order
      }
    }
  }
}

FieldArray ResultMesh::restricted(FieldArray array) const {
  std::size_t kept = 0;
  for (const std::size_t source : array.is_on_cells ? cell_sources_ : node_sources_) {
    for (int component = 0; component < array.components; ++component) {
      array.values[kept++] = array.values.at((source * array.components) + component);
    }
  }
  array.values.resize(kept);
  return array;
}

}  // namespace tribodamage::mesh
