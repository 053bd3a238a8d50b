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
    take_copies(facet.nodes, cell_materials[facet.cell]);
  }
  return originals;
}

template <int dim>
void remove_unused_nodes(Mesh<dim>& mesh) {
  std::vector<int> numbers(mesh.nodes.size(), -1);
  for (const auto& cell : mesh.cells) {
    std::ranges::for_each(cell, [&](int node) { numbers[node] = 0; });
  }
  int count = 0;
  for (int node = 0; node < mesh.node_count(); ++node) {
    if (numbers[node] == 0) {
      mesh.nodes[count] = mesh.nodes[node];
      numbers[node] = count++;
    }
  }
  mesh.nodes.resize(count);
  const auto renumber = [&](auto& nodes) {
    std::ranges::transform(nodes, nodes.begin(), [&](int node) { return numbers[node]; });
  };
  std::ranges::for_each(mesh.cells, renumber);
  std::ranges::for_each(mesh.boundary, renumber, &Mesh<dim>::BoundaryFace::nodes);
  renumber(mesh.elimination_order);
  std::erase(mesh.elimination_order, -1);
}

Mesh<2> right_half(const Mesh<2>& whole) {
  Mesh<2> half{.nodes = whole.nodes, .elimination_order = whole.elimination_order};
  std::vector<int> numbers(whole.cells.size(), -1);
  for (int cell = 0; cell < whole.cell_count(); ++cell) {
    if (const double radius = whole.centre(cell).x(); radius > 0) {
      numbers[cell] = half.cell_count();
      half.cells.push_back(whole.cells[cell]);
      if (const auto axis = half.facet_of(numbers[cell], 0, Face::mirror);
          std::abs(half.centre(axis).x()) < 1e-6 * radius) {
        half.boundary.push_back(axis);
      }
    }
  }
  for (const auto& facet : whole.boundary) {
    if (numbers[facet.cell] >= 0) {
      half.boundary.push_back(half.facet_of(numbers[facet.cell], facet.cell_side, facet.side));
    }
  }
  remove_unused_nodes(half);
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
      mesh.boundary.push_back(mesh.facet_of(facet.cell, facet.cell_side, Face::mirror));
    }
  }
}

template void remove_unused_nodes(Mesh<3>&);
template std::vector<int> split_materials(Mesh<2>&, const std::vector<int>&);
template std::vector<int> split_materials(Mesh<3>&, const std::vector<int>&);

}  // namespace tribodamage::mesh
