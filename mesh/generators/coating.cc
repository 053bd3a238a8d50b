#include "mesh/generators/coating.h"

#include <algorithm>
#include <map>

#include <Eigen/LU>

#include "mesh/cells/editing.h"

namespace tribodamage::mesh {
namespace {

int material_at(const std::vector<double>& interfaces, double depth) {
  return static_cast<int>(std::ranges::lower_bound(interfaces, depth) - interfaces.begin());
}

/// The affine map that takes the near face to a depth, and leaves the far face's plane.
Point<3> shrunk(const Shape& shape, const Point<3>& point, double depth) {
  const double scale = 1 - depth / shape.full_depth();
  return {shape.is_round() ? scale * point.x() : point.x(),
          shape.kind == ShapeKind::sphere ? scale * point.y() : point.y(),
          scale * point.z() + (shape.is_upper ? depth : -depth)};
}

/// For each node of the near face, those of its column from the surface down. The last is itself.
using NodeColumns = std::map<int, std::vector<int>>;

NodeColumns add_nodes(Mesh<3>& mesh, const Shape& shape, const Line& depths) {
  const int uncoated = mesh.node_count();
  NodeColumns columns;
  for (const int node : mesh.nodes_on(shape.near_face())) {
    for (std::size_t level = 0; level + 1 < depths.size(); ++level) {
      columns[node].push_back(mesh.node_count());
      mesh.nodes.push_back(shrunk(shape, mesh.nodes[node], depths[level]));
    }
    columns[node].push_back(node);
  }
  for (int node = 0; node < uncoated; ++node) {
    mesh.nodes[node] = shrunk(shape, mesh.nodes[node], depths.back());
  }
  for (const Constraint& hanging : std::vector(mesh.constraints)) {
    for (std::size_t level = 0; level + 1 < depths.size() && columns.contains(hanging.node); ++level) {
      Constraint& copy = mesh.constraints.emplace_back(Constraint{columns[hanging.node][level]});
      for (const auto& [master, weight] : hanging.masters) {
        copy.masters[columns.at(master)[level]] = weight;
      }
    }
  }
  return columns;
}

/// The cell on a facet, from a level down. Its first two directions are the facet's, in either order.
Mesh<3>::Cell prism(const Mesh<3>::BoundaryFace& facet, const NodeColumns& columns, std::size_t level,
                    bool is_turned) {
  Mesh<3>::Cell cell{};
  for (int node = 0; node < nodes_per_cell<3>; ++node) {
    const int in_facet = is_turned ? 3 * tensor_index(node, 0) + tensor_index(node, 1) : node % 9;
    cell[node] = columns.at(facet.nodes[in_facet])[level + tensor_index(node, 2)];
  }
  return cell;
}

}  // namespace

template <int dim>
void lay_materials(Mesh<dim>& mesh, const std::vector<double>& interfaces,
                   const std::function<double(const Point<dim>&)>& depth_of) {
  if (interfaces.empty()) {
    return;
  }
  std::vector<int> materials;
  materials.reserve(mesh.cells.size());
  for (const auto& cell : mesh.cells) {
    materials.push_back(material_at(interfaces, depth_of(mesh.nodes[cell[nodes_per_cell<dim> / 2]])));
  }
  split_materials(mesh, materials);
}

void add_coatings(Mesh<3>& mesh, const Shape& shape, const Line& depths,
                  const std::vector<double>& interfaces) {
  if (interfaces.empty()) {
    return;
  }
  const NodeColumns columns = add_nodes(mesh, shape, depths);
  // The faces that go on up through the coatings, by the node in the middle of their edge on the near face.
  std::map<int, Face> rim;
  for (const auto& facet : mesh.boundary) {
    for (const int middle : {1, 3, 5, 7}) {
      if (const auto found = columns.find(facet.nodes[middle]);
          facet.side != shape.near_face() && found != columns.end()) {
        rim[found->second.front()] = facet.side;
      }
    }
  }

  std::vector<int> materials(mesh.cells.size(), static_cast<int>(interfaces.size()));
  for (std::size_t index = 0, count = mesh.boundary.size(); index < count; ++index) {
    const Mesh<3>::BoundaryFace facet = mesh.boundary[index];
    if (facet.side != shape.near_face()) {
      continue;
    }
    mesh.cells.push_back(prism(facet, columns, 0, false));
    const bool is_turned = mesh.edges(mesh.cell_count() - 1).determinant() < 0;
    mesh.cells.pop_back();
    const Mesh<3>::Cell outermost = prism(facet, columns, 0, is_turned);
    mesh.boundary[index].nodes = facet_nodes<3>(outermost, 4);
    for (std::size_t level = 0; level + 2 < depths.size(); level += 2) {
      mesh.cells.push_back(prism(facet, columns, level, is_turned));
      materials.push_back(material_at(interfaces, depths[level + 1]));
      for (int side = 0; side < 4; ++side) {
        if (const auto found = rim.find(facet_nodes<3>(outermost, side)[1]); found != rim.end()) {
          mesh.boundary.push_back({facet_nodes<3>(mesh.cells.back(), side), found->second});
        }
      }
    }
  }
  split_materials(mesh, materials);
}

template void lay_materials(Mesh<2>&, const std::vector<double>&,
                            const std::function<double(const Point<2>&)>&);
template void lay_materials(Mesh<3>&, const std::vector<double>&,
                            const std::function<double(const Point<3>&)>&);

}  // namespace tribodamage::mesh
