#include "mesh/import/mesh_builder.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "mesh/import/cell_shape.h"
#include "mesh/import/facet_table.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

template <typename Item>
std::vector<Item> sorted_once(std::vector<Item> items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

/// Half the edge's length from its middle is as far as a half circle goes. Any further, the node belongs to
/// another edge: VTK's own Exodus writer, for one, leaves the nodes in VTK's order.
void check_edge_nodes(const ImportedCell& cell, const ImportedMesh& mesh, const std::filesystem::path& file) {
  const CellShape& shape = shape_of(cell.type);
  for (std::size_t edge = 0; edge < shape.edges.size() && shape.nodes > shape.corners; ++edge) {
    const auto& middle = mesh.nodes[cell.nodes[shape.corners + edge]];
    double alignment = 0;  // below zero within the sphere whose diameter is the edge
    for (std::size_t axis = 0; axis < 3; ++axis) {
      alignment += (mesh.nodes[cell.nodes[shape.edges[edge][0]]][axis] - middle[axis]) *
                   (mesh.nodes[cell.nodes[shape.edges[edge][1]]][axis] - middle[axis]);
    }
    if (alignment > 0) {
      refuse_file(
          file,
          fmt::format("a mid-edge node of element {} lies far from its edge, so the cell is tangled or its "
                      "nodes are not in this format's order; remesh, or export in another format",
                      cell.label));
    }
  }
}

void check_cell(const ImportedCell& cell, const ImportedMesh& mesh, const std::filesystem::path& file) {
  if (sorted_once(cell.nodes).size() != cell.nodes.size()) {
    refuse_file(file, fmt::format("element {} uses a node twice: {}", cell.label,
                                  unsupported_cells("collapsed cells")));
  }
  for (const int node : cell.nodes) {
    if (!std::ranges::all_of(mesh.nodes[node], [](double x) { return std::isfinite(x); })) {
      refuse_file(file, fmt::format("a node of element {} has a coordinate that is not finite; correct it",
                                    cell.label));
    }
  }
}

void flatten(ImportedMesh& mesh, const std::filesystem::path& file) {
  const auto [low, high] = extent_of(mesh);
  if (high[2] - low[2] > 1e-6 * size_of(mesh)) {
    refuse_file(file, fmt::format("it has only surface cells, with z from {} to {}, and shells are "
                                  "supported only as a plane model; mesh the volume and save it too, or draw "
                                  "a plane model in x and y",
                                  low[2], high[2]));
  }
  for (auto& node : mesh.nodes) {
    node[2] = 0;
  }
}

/// Gives a mesh the regions and surfaces of its draft.
class Naming {
 public:
  Naming(const MeshBuilder& builder, std::vector<int> cell_of, const ImportedMesh& mesh)
      : builder_(&builder), cell_of_(std::move(cell_of)), mesh_(&mesh), table_(mesh) {}

  [[nodiscard]] std::vector<int> cells_among(const std::vector<int>& elements) const {
    std::vector<int> cells;
    for (const int element : elements) {
      if (cell_of_[element] >= 0) {
        cells.push_back(cell_of_[element]);
      }
    }
    return sorted_once(std::move(cells));
  }

  [[nodiscard]] std::vector<FacetNodes> facets_among(const std::vector<int>& elements) const {
    std::vector<FacetNodes> facets;
    for (const int index : elements) {
      const ImportedCell& cell = builder_->elements[index].cell;
      const int dimension = builder_->elements[index].dimension;
      if (dimension == mesh_->dimension - 1) {
        const int corners = dimension == 1 ? 2 : shape_of(cell.type).corners;
        auto facet = sorted_once(FacetNodes(cell.nodes.begin(), cell.nodes.begin() + corners));
        if (table_.contains(facet)) {
          facets.push_back(std::move(facet));
        }
      }
    }
    return sorted_once(std::move(facets));
  }

  [[nodiscard]] std::vector<FacetNodes> facets_of(const MeshBuilder::Surface& surface) const {
    auto facets = facets_among(surface.elements);
    const auto append = [&](const auto& more) { facets.insert(facets.end(), more.begin(), more.end()); };
    append(facets_among(surface.faces));
    append(table_.boundary_of(cells_among(surface.elements)));
    for (const auto& nodes : surface.node_sets) {
      append(table_.boundary_within(nodes));
    }
    for (const auto& [element, side] : surface.sides) {
      if (cell_of_[element] >= 0) {
        facets.push_back(facet_of(mesh_->cells[cell_of_[element]], side));
      }
    }
    return sorted_once(std::move(facets));
  }

 private:
  const MeshBuilder* builder_;
  std::vector<int> cell_of_;  ///< for each element, or -1
  const ImportedMesh* mesh_;
  FacetTable table_;
};

/// Meshers write a solid's skin as shells. One that stands apart is a structure, which would be lost, unless
/// it is rigid. Returns how many rigid ones there are.
std::size_t check_shells(const MeshBuilder& builder, const Naming& naming,
                         const std::filesystem::path& file) {
  std::size_t rigid = 0;
  for (int index = 0; std::cmp_less(index, builder.elements.size()); ++index) {
    const MeshBuilder::Element& element = builder.elements[index];
    if (!element.is_shell || !naming.facets_among({index}).empty()) {
      continue;
    }
    if (!element.is_rigid) {
      refuse_file(file, fmt::format("element {} is a shell or membrane that lies on no solid: {}",
                                    element.cell.label, unsupported_cells("shells")));
    }
    ++rigid;
  }
  return rigid;
}

}  // namespace

ElementKind ElementKind::of(CellType type, std::span<const int> order) {
  const CellShape& shape = shape_of(type);
  return {.dimension = shape.dimension, .nodes = shape.nodes, .type = type, .order = order};
}

std::string unsupported_cells(std::string_view kind) {
  return fmt::format(
      "{} are not supported; mesh the body with solid triangles, quadrilaterals, tetrahedra, hexahedra or "
      "wedges of first or second order",
      kind);
}

int MeshBuilder::add(const ElementKind& kind, std::vector<int> element_nodes, std::string label) {
  if (!kind.order.empty()) {
    std::vector<int> ordered;
    ordered.reserve(kind.order.size());
    for (const int place : kind.order) {
      ordered.push_back(element_nodes[place]);
    }
    element_nodes = std::move(ordered);
  }
  elements.push_back(
      {.cell = {.type = kind.type, .nodes = std::move(element_nodes), .label = std::move(label)},
       .dimension = kind.dimension,
       .is_shell = kind.is_shell,
       .is_rigid = kind.is_rigid});
  const int index = static_cast<int>(elements.size()) - 1;
  if (kind.model != PlaneModel::unstated) {
    StatedType& stated = stated_types[kind.name];
    stated.model = kind.model;
    stated.members.push_back(index);
  }
  return index;
}

int MeshBuilder::dimension() const {
  return elements.empty() ? 0 : std::ranges::max_element(elements, {}, &Element::dimension)->dimension;
}

MeshFile finished_file(MeshBuilder builder, const std::filesystem::path& file) {
  MeshFile made{.mesh = {.dimension = builder.dimension(), .nodes = std::move(builder.nodes)},
                .remarks = std::move(builder.remarks)};
  ImportedMesh& mesh = made.mesh;
  if (builder.elements.empty()) {
    refuse_file(file, "it has no elements; give the file that holds the mesh, or one that includes it");
  }
  if (mesh.dimension < 2) {
    refuse_file(file, "it has only points and lines: " + unsupported_cells("beams and trusses"));
  }
  if (builder.surfaces.size() + builder.element_sets.size() + builder.node_sets.size() > limits::sets.most) {
    refuse_file(file, limits::sets.rule());
  }
  std::vector<int> cell_of;
  for (auto& element : builder.elements) {
    const bool is_cell = element.dimension == mesh.dimension;
    cell_of.push_back(is_cell ? static_cast<int>(mesh.cells.size()) : -1);
    if (is_cell) {
      check_cell(element.cell, mesh, file);
      check_edge_nodes(element.cell, mesh, file);
      mesh.cells.push_back(std::move(element.cell));
    }
  }
  mesh.lower_cells = static_cast<int>(builder.elements.size() - mesh.cells.size());
  if (mesh.dimension == 2) {
    flatten(mesh, file);
  }

  const Naming naming(builder, std::move(cell_of), mesh);
  if (const std::size_t rigid = mesh.dimension == 3 ? check_shells(builder, naming, file) : 0; rigid > 0) {
    made.remarks.push_back(fmt::format(
        "Rigid surface elements are left out, {} in all. A tool must be a body of its own.", rigid));
  }
  for (const auto& [name, stated] : builder.stated_types) {
    if (auto cells = naming.cells_among(stated.members); !cells.empty()) {
      made.stated_types[name] = {.model = stated.model, .members = std::move(cells)};
    }
  }
  for (const auto& [name, surface] : builder.surfaces) {
    mesh.surfaces[name] = naming.facets_of(surface);
  }
  for (const auto& [name, elements] : builder.element_sets) {
    if (auto cells = naming.cells_among(elements); !cells.empty() || elements.empty()) {
      mesh.regions[name] = std::move(cells);
    }
    if (auto facets = naming.facets_among(elements); !facets.empty()) {
      mesh.surfaces.try_emplace(name, std::move(facets));
    }
  }
  for (const auto& [name, nodes] : builder.node_sets) {
    if (auto facets = naming.facets_of({.node_sets = {nodes}}); !facets.empty()) {
      mesh.surfaces.try_emplace(name, std::move(facets));
    }
  }
  return made;
}

ImportedMesh finished(MeshBuilder builder, const std::filesystem::path& file) {
  return finished_file(std::move(builder), file).mesh;
}

std::array<std::array<double, 3>, 2> extent_of(const ImportedMesh& mesh) {
  constexpr double far = std::numeric_limits<double>::infinity();
  std::array low{far, far, far};
  std::array high{-far, -far, -far};
  for (const auto& cell : mesh.cells) {
    for (const int node : cell.nodes) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        low[axis] = std::min(low[axis], mesh.nodes[node][axis]);
        high[axis] = std::max(high[axis], mesh.nodes[node][axis]);
      }
    }
  }
  return {low, high};
}

double size_of(const ImportedMesh& mesh) {
  const auto [low, high] = extent_of(mesh);
  return std::hypot(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
}

}  // namespace tribodamage::mesh
