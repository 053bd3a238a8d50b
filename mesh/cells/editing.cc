#include "mesh/cells/editing.h"

#include <map>

namespace tribodamage::mesh {

template <int dim>
std::vector<int> split_materials(Mesh<dim>& mesh, const std::vector<int>& cell_materials) {
  mesh.materials.assign(mesh.nodes.size(), std::ranges::max(cell_materials));
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int node : mesh.cells[cell]) {
      mesh.materials[node] = std::min(mesh.materials[node], cell_materials[cell]);
    }
  }
  std::map<std::pair<int, int>, int> copies;  // by material and original
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int node : mesh.cells[cell]) {
      if (mesh.materials[node] != cell_materials[cell]) {
        copies[{cell_materials[cell], node}] = 0;
      }
    }
  }
  std::vector<int> originals;
  for (auto& [key, copy] : copies) {
    copy = mesh.node_count();
    originals.push_back(key.second);
    mesh.nodes.push_back(Point<dim>(mesh.nodes[key.second]));
    mesh.materials.push_back(key.first);
    mesh.constraints.push_back({copy, {{key.second, 1}}, true});
    if (!mesh.elimination_order.empty()) {
      mesh.elimination_order.push_back(copy);
    }
  }
  const auto take_copies = [&](auto& nodes, int material) {
    for (int& node : nodes) {
      const auto copy = copies.find({material, node});
      node = copy == copies.end() ? node : copy->second;
    }
  };
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    take_copies(mesh.cells[cell], cell_materials[cell]);
  }
  for (auto& facet : mesh.boundary) {
    take_copies(facet.nodes, mesh.materials[facet.centre()]);
  }
  return originals;
}

Mesh<2> right_half(const Mesh<2>& whole) {
  Mesh<2> half;
  std::vector<int> numbers(whole.nodes.size(), -1);
  const auto kept = [&](auto nodes) {
    for (int& node : nodes) {
      if (numbers[node] < 0) {
        numbers[node] = half.node_count();
        half.nodes.push_back(whole.nodes[node]);
      }
      node = numbers[node];
    }
    return nodes;
  };
  for (const Mesh<2>::Cell& cell : whole.cells) {
    if (whole.nodes[cell[4]].x() > 0) {
      const auto axis = facet_nodes<2>(half.cells.emplace_back(kept(cell)), 0);
      if (std::abs(half.nodes[axis[1]].x()) < 1e-6 * whole.nodes[cell[4]].x()) {
        half.boundary.push_back({axis, Face::mirror});
      }
    }
  }
  for (const auto& facet : whole.boundary) {
    if (whole.nodes[facet.centre()].x() > 0) {
      half.boundary.push_back({kept(facet.nodes), facet.side});
    }
  }
  for (const int node : whole.elimination_order) {
    if (numbers[node] >= 0) {
      half.elimination_order.push_back(numbers[node]);
    }
  }
  return half;
}

void make_axisymmetric(Mesh<2>& mesh) {
  mesh.is_axisymmetric = true;
  for (std::size_t i = 0, count = mesh.boundary.size(); i < count; ++i) {
    const auto facet = mesh.boundary[i];
    const double rounding = 1e-6 * (mesh.nodes[facet.nodes[2]] - mesh.nodes[facet.nodes[0]]).norm();
    if (std::ranges::any_of(facet.nodes, [&](int node) { return mesh.nodes[node].x() > rounding; })) {
      continue;
    }
    for (const int node : facet.nodes) {
      mesh.nodes[node].x() = 0;
    }
    if (facet.side == Face::rest) {
      mesh.boundary[i].side = Face::mirror;
    } else if (facet.side != Face::mirror) {
      mesh.boundary.push_back({facet.nodes, Face::mirror});
    }
  }
}

template std::vector<int> split_materials(Mesh<2>&, const std::vector<int>&);
template std::vector<int> split_materials(Mesh<3>&, const std::vector<int>&);

}  // namespace tribodamage::mesh
