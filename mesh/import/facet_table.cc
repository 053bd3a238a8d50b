#include "mesh/import/facet_table.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "mesh/import/cell_shape.h"

namespace tribodamage::mesh {
namespace {

std::array<int, 4> padded(const FacetNodes& facet) {
  std::array<int, 4> corners{-1, -1, -1, -1};
  std::ranges::copy(facet, corners.begin());
  return corners;
}

std::vector<bool> marked(const std::vector<int>& members, std::size_t count) {
  std::vector<bool> marks(count);
  for (const int member : members) {
    marks[member] = true;
  }
  return marks;
}

bool has_edge_nodes_within(const ImportedCell& cell, int side, const std::vector<bool>& within) {
  const CellShape& shape = shape_of(cell.type);
  const auto is_on_side = [&](int corner) { return std::ranges::count(shape.facets[side], corner) > 0; };
  for (std::size_t edge = 0; edge < shape.edges.size() && shape.nodes > shape.corners; ++edge) {
    if (std::ranges::all_of(shape.edges[edge], is_on_side) && !within[cell.nodes[shape.corners + edge]]) {
      return false;
    }
  }
  return true;
}

}  // namespace

FacetNodes facet_of(const ImportedCell& cell, int side) {
  FacetNodes facet = shape_of(cell.type).facets.at(side);
  for (int& corner : facet) {
    corner = cell.nodes[corner];
  }
  std::ranges::sort(facet);
  return facet;
}

FacetTable::FacetTable(const ImportedMesh& mesh) : mesh_(&mesh), is_edge_node_(mesh.nodes.size()) {
  for (int index = 0; std::cmp_less(index, mesh.cells.size()); ++index) {
    const ImportedCell& cell = mesh.cells[index];
    const CellShape& shape = shape_of(cell.type);
    for (int side = 0; std::cmp_less(side, shape.facets.size()); ++side) {
      entries_.push_back({.corners = padded(facet_of(cell, side)), .cell = index, .side = side});
    }
    for (int node = shape.corners; node < shape.nodes; ++node) {
      is_edge_node_[cell.nodes[node]] = true;
    }
  }
  std::ranges::sort(entries_, {}, &Entry::corners);
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const auto is_twin = [&](std::size_t other) { return entries_[other].corners == entries_[i].corners; };
    if (!(i > 0 && is_twin(i - 1)) && !(i + 1 < entries_.size() && is_twin(i + 1))) {
      boundary_.push_back(entries_[i]);
    }
  }
}

FacetNodes FacetTable::nodes_of(const Entry& entry) const {
  return facet_of(mesh_->cells[entry.cell], entry.side);
}

bool FacetTable::contains(const FacetNodes& facet) const {
  return std::ranges::binary_search(entries_, padded(facet), {}, &Entry::corners);
}

std::vector<FacetNodes> FacetTable::boundary_within(const std::vector<int>& nodes) const {
  const auto within = marked(nodes, mesh_->nodes.size());
  const bool has_edge_nodes = std::ranges::any_of(nodes, [&](int node) { return is_edge_node_[node]; });
  std::vector<FacetNodes> facets;
  for (const Entry& entry : boundary_) {
    if (std::ranges::all_of(entry.corners, [&](int node) { return node < 0 || within[node]; }) &&
        (!has_edge_nodes || has_edge_nodes_within(mesh_->cells[entry.cell], entry.side, within))) {
      facets.push_back(nodes_of(entry));
    }
  }
  return facets;
}

std::vector<FacetNodes> FacetTable::boundary_of(const std::vector<int>& cells) const {
  const auto chosen = marked(cells, mesh_->cells.size());
  std::vector<FacetNodes> facets;
  for (const Entry& entry : boundary_) {
    if (chosen[entry.cell]) {
      facets.push_back(nodes_of(entry));
    }
  }
  return facets;
}

std::vector<std::array<int, 2>> FacetTable::boundary_sides() const {
  std::vector<std::array<int, 2>> sides;
  sides.reserve(boundary_.size());
  for (const Entry& entry : boundary_) {
    sides.push_back({entry.cell, entry.side});
  }
  return sides;
}

std::vector<int> FacetTable::cells_at(const FacetNodes& facet) const {
  const auto found = std::ranges::equal_range(entries_, padded(facet), {}, &Entry::corners);
  std::vector<int> cells(found.size());
  std::ranges::transform(found, cells.begin(), &Entry::cell);
  return cells;
}

std::vector<std::array<int, 2>> FacetTable::neighbours() const {
  std::vector<std::array<int, 2>> pairs;
  for (std::size_t i = 1; i < entries_.size(); ++i) {
    if (entries_[i - 1].corners == entries_[i].corners) {
      pairs.push_back({entries_[i - 1].cell, entries_[i].cell});
    }
  }
  return pairs;
}

}  // namespace tribodamage::mesh
