#include "mesh/generators/imported_mesh.h"

#include <set>
#include <string>

#include <Eigen/LU>

#include "materials/base/failure.h"
#include "mesh/cells/surface_locator.h"
#include "mesh/generators/file_cell.h"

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
  Builder(const ImportedBody& part, CellOrder order) : part_(part) {
    made_.mesh.has_mesh_lines = false;
    for (const ImportedCell& cell : part.mesh.cells) {
      add_cell(cell, order);
    }
    add_faces();
    made_.cell_materials = part.cell_materials;
    made_.is_first_order = order != CellOrder::quadratic;
  }

  CoarseMesh<dim> take() { return std::move(made_); }

 private:
  using Facet = typename Mesh<dim>::BoundaryFace;

  void add_cell(const ImportedCell& given, CellOrder order) {
    Mesh<dim>& mesh = made_.mesh;
    if (!layouts_.contains(given.type)) {
      layouts_[given.type] = file_cell<dim>(given.type);
    }
    const FileCell& layout = layouts_[given.type];
    typename Mesh<dim>::Cell cell(layout.kind);
    for (int k = 0; k < cell.size(); ++k) {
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
    const ReferenceElement<dim>& element = mesh.element(cell);
    if (mesh.edges(cell).determinant() < 0) {
      // Every kind of cell is its own mirror image when its first two coordinates change places.
      const typename Mesh<dim>::Cell turned = mesh.cells[cell];
      for (int k = 0; Point<dim> image : element.nodes) {
        std::swap(image[0], image[1]);
        mesh.cells[cell][k++] = turned[element.node_at(image)];
      }
    }
    for (const auto& [reference, weight] : element.gauss) {
      const auto jacobian = mesh.jacobian({cell, reference});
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
      const ReferenceElement<dim>& element = mesh.element(cell);
      for (int side = 0; side < std::ssize(element.sides); ++side) {
        const Facet facet = mesh.facet_of(cell, side, Face::rest);
        std::set<int> corners;
        for (const int vertex : facet.element().vertices) {
          corners.insert(file_corners_[facet.nodes[vertex]]);
        }
        const Point<dim> outward = outward_normal(mesh, facet);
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
          made_.mesh.boundary.push_back(
              made_.mesh.facet_of(found->second.cell, found->second.cell_side, face));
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

  const ImportedBody& part_;
  CoarseMesh<dim> made_;
  std::map<CellType, FileCell> layouts_;
  std::map<Weights, int> numbers_;  ///< a node is known by its linear weights on the file's corners
  std::vector<int> file_corners_;   ///< of each node, or −1
};

}  // namespace

template <int dim>
CoarseMesh<dim> mesh_of_imported(const ImportedBody& part, CellOrder order) {
  return Builder<dim>(part, order).take();
}

template CoarseMesh<2> mesh_of_imported(const ImportedBody&, CellOrder);
template CoarseMesh<3> mesh_of_imported(const ImportedBody&, CellOrder);

}  // namespace tribodamage::mesh
