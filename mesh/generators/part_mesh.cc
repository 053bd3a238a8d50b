#include "mesh/generators/part_mesh.h"

#include <set>
#include <string>

#include <Eigen/LU>

#include "materials/base/failure.h"
#include "mesh/generators/cell_layout.h"
#include "mesh/cells/editing.h"

namespace tribodamage::mesh {
namespace {

template <typename Numbers>
Weights renumbered(const Weights& weights, const Numbers& numbers) {
  Weights changed;
  for (const auto& [index, weight] : weights) {
    changed[numbers[index]] += weight;
  }
  return changed;
}

[[noreturn]] void refuse_cell(const ImportedCell& cell, const std::string& fault) {
  throw BadInput(
      "", "cell " + cell.label + " " + fault + ". Mesh that place again, or check the order of its nodes");
}

template <int dim>
class Builder {
 public:
  Builder(const Part& part, CellOrder order) : part_(part) {
    made_.mesh.has_mesh_lines = false;
    for (const ImportedCell& cell : part.mesh.cells) {
      add_cell(cell, order);
    }
    add_faces();
    if (!part.cell_materials.empty()) {
      for (const int original : split_materials(made_.mesh, part.cell_materials)) {
        made_.from_file.push_back(Weights(made_.from_file[original]));
      }
    }
  }

  PartMesh<dim> take() { return std::move(made_); }

 private:
  using Facet = typename Mesh<dim>::BoundaryFace;

  void add_cell(const ImportedCell& given, CellOrder order) {
    Mesh<dim>& mesh = made_.mesh;
    const CellLayout& layout = layout_of(given.type);
    const int known = mesh.node_count();
    typename Mesh<dim>::Cell cell{};
    for (int k = 0; k < nodes_per_cell<dim>; ++k) {
      const Weights place = renumbered(layout.nodes[k].linear, given.nodes);
      const auto [found, is_new] = numbers_.try_emplace(place, mesh.node_count());
      cell[k] = found->second;
      if (is_new) {
        made_.from_file.push_back(
            order == CellOrder::linear ? place : renumbered(layout.nodes[k].from_file, given.nodes));
        mesh.nodes.push_back(position_of(made_.from_file.back()));
        file_corners_.push_back(place.size() == 1 ? place.begin()->first : -1);
      }
    }
    std::set<int> constrained;
    for (int k = 0; k < nodes_per_cell<dim>; ++k) {
      Weights masters = renumbered(layout.nodes[k].constraint, cell);
      if (order != CellOrder::quadratic && layout.nodes[k].linear.size() > 1) {
        masters.clear();
        for (const auto& [corner, weight] : layout.nodes[k].linear) {
          masters[numbers_.at({{given.nodes[corner], 1}})] += weight;
        }
      }
      if (!masters.empty() && cell[k] >= known && constrained.insert(cell[k]).second) {
        mesh.constraints.push_back({cell[k], masters});
      }
    }
    mesh.cells.push_back(cell);
    turn_positive(given);
  }

  [[nodiscard]] Point<dim> position_of(const Weights& weights) const {
    // From a node of its own, so that a plane face stays exactly plane.
    const auto at = [&](int node) { return Point<dim>(part_.mesh.nodes[node].data()); };
    Point<dim> offset = Point<dim>::Zero();
    for (const auto& [node, weight] : weights) {
      offset += weight * (at(node) - at(weights.begin()->first));
    }
    return at(weights.begin()->first) + offset;
  }

  void turn_positive(const ImportedCell& given) {
    Mesh<dim>& mesh = made_.mesh;
    const int cell = mesh.cell_count() - 1;
    if (mesh.jacobian({cell, Point<dim>::Constant(0.5)}).determinant() < 0) {
      for (int first = 0; first < nodes_per_cell<dim>; first += 3) {
        std::swap(mesh.cells[cell][first], mesh.cells[cell][first + 2]);
      }
    }
    for (int q = 0; q < nodes_per_cell<dim>; ++q) {
      const auto jacobian = mesh.jacobian({cell, gauss_point<dim>(q)});
      if (jacobian.determinant() <= 1e-9 * jacobian.colwise().norm().prod()) {
        refuse_cell(given, "is inverted, twisted or flat");
      }
    }
  }

  /// The facets that only one cell has, by their corners in the file.
  [[nodiscard]] std::map<std::vector<int>, Facet> outer_facets() const {
    const Mesh<dim>& mesh = made_.mesh;
    std::map<std::vector<int>, std::pair<Facet, Point<dim>>> open;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      for (int side = 0; side < 2 * dim; ++side) {
        const Facet facet{facet_nodes<dim>(mesh.cells[cell], side), Face::rest};
        std::set<int> corners;
        for (const int node : facet.nodes) {
          corners.insert(file_corners_[node]);
        }
        corners.erase(-1);
        if (corners.size() < dim) {
          continue;
        }
        Location<dim> centre{cell, Point<dim>::Constant(0.5)};
        centre.reference[side / 2] = side % 2;
        const Point<dim> outward = (side % 2 == 0 ? -1 : 1) * mesh.jacobian(centre).inverse().row(side / 2);
        const auto [other, is_new] = open.try_emplace({corners.begin(), corners.end()}, facet, outward);
        if (!is_new && other->second.second.dot(outward) > 0) {
          refuse_cell(part_.mesh.cells[cell], "or its neighbour is inverted, so that they overlap");
        }
        if (!is_new) {
          open.erase(other);
        }
      }
    }
    std::map<std::vector<int>, Facet> facets;
    for (const auto& [corners, entry] : open) {
      facets.emplace(corners, entry.first);
    }
    return facets;
  }

  void add_faces() {
    const std::map<std::vector<int>, Facet> outer = outer_facets();
    std::map<std::vector<int>, Facet> rest = outer;
    for (const auto& [face, facets] : part_.faces) {
      const std::size_t before = made_.mesh.boundary.size();
      for (const std::vector<int>& corners : facets) {
        if (const auto found = outer.find(corners); found != outer.end()) {
          made_.mesh.boundary.push_back({found->second.nodes, face});
          rest.erase(corners);
        }
      }
      if (made_.mesh.boundary.size() == before) {
        throw BadInput("",
                       "a surface that the case names for it lies nowhere on its boundary. Check the region, "
                       "and the surfaces that `tribodamage inspect` lists");
      }
    }
    for (const auto& [corners, facet] : rest) {
      made_.mesh.boundary.push_back(facet);
    }
  }

  const Part& part_;
  PartMesh<dim> made_;
  std::map<Weights, int> numbers_;  ///< a node is known by its linear weights on the file's corners
  std::vector<int> file_corners_;   ///< of each node, or −1
};

}  // namespace

template <int dim>
PartMesh<dim> mesh_of_part(const Part& part, CellOrder order) {
  return Builder<dim>(part, order).take();
}

template PartMesh<2> mesh_of_part(const Part&, CellOrder);
template PartMesh<3> mesh_of_part(const Part&, CellOrder);

}  // namespace tribodamage::mesh
