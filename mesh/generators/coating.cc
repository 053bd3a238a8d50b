#include "mesh/generators/coating.h"

#include <algorithm>
#include <map>

#include <Eigen/LU>

#include "mesh/cells/editing.h"

namespace tribodamage::mesh {
namespace {

/// For each node of the face, those of its column from the top down. The last is itself.
using NodeColumns = std::map<int, std::vector<int>>;

/// The cell on a facet, from a level down. Its first two directions are the facet's, in either order.
/// So all cells agree on the direction of each edge, as p4est needs.
Mesh<3>::Cell prism(const Mesh<3>::BoundaryFace& facet, const NodeColumns& columns, int level,
                    bool is_turned) {
  Mesh<3>::Cell cell;
  for (int node = 0; node < cell.size(); ++node) {
    const int in_facet = is_turned ? 3 * tensor_index(node, 0) + tensor_index(node, 1) : node % 9;
    cell[node] = columns.at(facet.nodes[in_facet])[level + tensor_index(node, 2)];
  }
  return cell;
}

}  // namespace

template <int dim>
std::vector<int> materials_by_depth(const Mesh<dim>& mesh, const std::vector<double>& interfaces,
                                    const std::function<double(const Point<dim>&)>& depth_of) {
  std::vector<int> materials;
  for (int cell = 0; cell < mesh.cell_count() && !interfaces.empty(); ++cell) {
    materials.push_back(static_cast<int>(std::ranges::lower_bound(interfaces, depth_of(mesh.centre(cell))) -
                                         interfaces.begin()));
  }
  return materials;
}

template <int dim>
void lay_materials(Mesh<dim>& mesh, const std::vector<double>& interfaces,
                   const std::function<double(const Point<dim>&)>& depth_of) {
  if (!interfaces.empty()) {
    split_materials(mesh, materials_by_depth(mesh, interfaces, depth_of));
  }
}

void add_layers(Mesh<3>& mesh, Face face, int layers,
                const std::function<Point<3>(const Point<3>&, double)>& raised) {
  NodeColumns columns;
  for (const int node : mesh.nodes_on(face)) {
    for (int level = 2 * layers; level > 0; --level) {
      columns[node].push_back(mesh.node_count());
      mesh.nodes.push_back(raised(mesh.nodes[node], level / 2.0));
    }
    columns[node].push_back(node);
  }
  // The faces that go on up through the layers, by the node in the middle of their top edge.
  std::map<int, Face> rim;
  for (const auto& facet : mesh.boundary) {
    for (const int middle : {1, 3, 5, 7}) {
      if (const auto found = columns.find(facet.nodes[middle]);
          facet.side != face && found != columns.end()) {
        rim[found->second.front()] = facet.side;
      }
    }
  }
  for (std::size_t index = 0, count = mesh.boundary.size(); index < count; ++index) {
    const Mesh<3>::BoundaryFace facet = mesh.boundary[index];
    if (facet.side != face) {
      continue;
    }
    const int top = mesh.cell_count();
    mesh.cells.push_back(prism(facet, columns, 0, false));
    const bool is_turned = mesh.edges(top).determinant() < 0;
    mesh.cells.pop_back();
    for (int layer = 0; layer < layers; ++layer) {
      mesh.cells.push_back(prism(facet, columns, 2 * layer, is_turned));
      for (int cell_side = 0; cell_side < 4; ++cell_side) {
        if (const auto found = rim.find(mesh.facet_of(top, cell_side, face).nodes[1]); found != rim.end()) {
          mesh.boundary.push_back(mesh.facet_of(top + layer, cell_side, found->second));
        }
      }
    }
    mesh.boundary[index] = mesh.facet_of(top, 4, face);
  }
}

template std::vector<int> materials_by_depth(const Mesh<2>&, const std::vector<double>&,
                                             const std::function<double(const Point<2>&)>&);
template std::vector<int> materials_by_depth(const Mesh<3>&, const std::vector<double>&,
                                             const std::function<double(const Point<3>&)>&);
template void lay_materials(Mesh<2>&, const std::vector<double>&,
                            const std::function<double(const Point<2>&)>&);
template void lay_materials(Mesh<3>&, const std::vector<double>&,
                            const std::function<double(const Point<3>&)>&);

}  // namespace tribodamage::mesh
