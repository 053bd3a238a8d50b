#include "mesh/adapt/refined_body.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include <Eigen/LU>

#include "mesh/adapt/bisection.h"
#include "mesh/adapt/smooth_surface.h"
#include "mesh/generators/file_cell.h"
#include "mesh/generators/imported_mesh.h"

namespace tribodamage::mesh {
namespace {

template <int dim>
using Places = std::map<int, std::vector<typename SmoothSurface<dim>::Place>>;

/// The way of each node onto the surface.
template <int dim>
std::vector<Point<dim>> steps_onto(const SmoothSurface<dim>& surface, const Mesh<dim>& mesh,
                                   const Places<dim>& places) {
  std::vector<Point<dim>> steps(mesh.nodes.size(), Point<dim>::Zero());
  for (const auto& [node, on_facets] : places) {
    const Point<dim> step = surface.settled(mesh.nodes[node], on_facets) - mesh.nodes[node];
    steps[node] = (step.array().abs() > 1e-13 * mesh.nodes[node].norm()).select(step, 0);
  }
  return steps;
}

/// Moves the nodes, but those of a cell that would lose most of its volume somewhere by less.
template <int dim>
void move_nodes(Mesh<dim>& mesh, std::vector<Point<dim>> steps) {
  const Mesh<dim> before = mesh;
  constexpr int most_halvings = 12;
  for (int halvings = 0; halvings <= most_halvings; ++halvings) {
    std::ranges::transform(before.nodes, steps, mesh.nodes.begin(), std::plus{});
    std::vector<int> held_back;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const auto is_crushed = [&](const Point<dim>& node) {
        const double volume = before.jacobian({cell, node}).determinant();
        return volume > 0 && mesh.jacobian({cell, node}).determinant() < 0.2 * volume;
      };
      if (std::ranges::any_of(mesh.cells[cell], [&](int node) { return !steps[node].isZero(0); }) &&
          std::ranges::any_of(mesh.element(cell).nodes, is_crushed)) {
        held_back.insert(held_back.end(), mesh.cells[cell].begin(), mesh.cells[cell].end());
      }
    }
    if (held_back.empty()) {
      return;
    }
    std::ranges::sort(held_back);
    held_back.erase(std::ranges::unique(held_back).begin(), held_back.end());
    std::ranges::for_each(held_back,
                          [&](int node) { steps[node] *= halvings < most_halvings / 2 ? 0.5 : 0; });
  }
}

/// Thin layers bend with their surface: an edge passes its bulge on to those close by and parallel to it.
template <int dim>
void pass_bulges_inward(const Mesh<dim>& mesh, const Places<dim>& on_surface,
                        std::vector<Point<dim>>& steps) {
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const auto& cell : mesh.cells) {
      const std::vector<int>& vertices = ReferenceElement<dim>::of(cell.kind()).vertices;
      for (const CellEdge& edge : edges_of<dim>(cell.kind())) {
        const int from = cell[edge.middle];
        const double length =
            (mesh.nodes[cell[vertices[edge.from]]] - mesh.nodes[cell[vertices[edge.to]]]).norm();
        for (const CellEdge& other : edges_of<dim>(cell.kind())) {
          const int to = cell[other.middle];
          const double share = 1 - (mesh.nodes[to] - mesh.nodes[from]).norm() / length;
          if (share * steps[from].norm() > 1.01 * steps[to].norm() + 1e-6 * length &&
              !on_surface.contains(to) && are_parallel<dim>(cell.kind(), edge, other)) {
            steps[to] = share * steps[from];
            has_changed = true;
          }
        }
      }
    }
  }
}

/// Bends the cells to the surface, so that their children follow it at every depth.
template <int dim>
void bend(Mesh<dim>& mesh, const SmoothSurface<dim>& surface) {
  Places<dim> places;
  for (int facet = 0; const auto& of_mesh : surface.facets()) {
    for (int k = 0; const int node : of_mesh.nodes) {
      places[node].push_back({facet, of_mesh.element().nodes[k++]});
    }
    ++facet;
  }
  std::vector<Point<dim>> steps = steps_onto(surface, mesh, places);
  pass_bulges_inward(mesh, places, steps);
  // The middle of a face or a cell with n vertices gets 2/n of each edge's bulge.
  for (const auto& cell : mesh.cells) {
    const auto& element = ReferenceElement<dim>::of(cell.kind());
    for (int k = 0; k < cell.size(); ++k) {
      const CellVector<dim> weights = element.linear.values(element.nodes[k]);
      if ((weights.array() > 0).count() <= 2 || places.contains(cell[k])) {
        continue;
      }
      steps[cell[k]].setZero();
      for (const CellEdge& edge : edges_of<dim>(cell.kind())) {
        steps[cell[k]] += 2 * std::min(weights[edge.from], weights[edge.to]) * steps[cell[edge.middle]];
      }
    }
  }
  move_nodes(mesh, std::move(steps));
}

/// Where a point of a cell lies on one of its sides, if it does.
template <int dim>
std::optional<Point<dim - 1>> place_on_side(const ReferenceElement<dim>& element, int side,
                                            const Point<dim>& reference) {
  const auto& [kind, nodes] = element.sides[side];
  const std::vector<int>& vertices = ReferenceElement<dim - 1>::of(kind).vertices;
  Eigen::Matrix<double, dim, dim - 1> axes;
  for (int d = 0; d < dim - 1; ++d) {
    axes.col(d) = element.nodes[nodes[vertices[d + 1]]] - element.nodes[nodes[vertices[0]]];
  }
  const Point<dim> apart = reference - element.nodes[nodes[vertices[0]]];
  const Point<dim - 1> place = (axes.transpose() * axes).inverse() * (axes.transpose() * apart);
  return (axes * place - apart).norm() < 1e-13 ? std::optional(place) : std::nullopt;
}

/// Calls `visit(index, facet, places)` for each side of a child that lies in one of its parent's `facets`,
/// with the places of its nodes there.
template <int dim, typename Visit>
void for_each_child_facet(const Mesh<dim>& coarse,
                          const std::vector<typename Mesh<dim>::BoundaryFace>& facets,
                          const Subdivision<dim>& fine, const Visit& visit) {
  for (int index = 0; index < std::ssize(facets); ++index) {
    const auto children = std::ranges::equal_range(fine.parents, facets[index].cell);
    for (auto cell = static_cast<int>(children.begin() - fine.parents.begin());
         cell < children.end() - fine.parents.begin(); ++cell) {
      const auto& element = fine.mesh.element(cell);
      for (int side = 0; side < std::ssize(element.sides); ++side) {
        std::vector<Point<dim - 1>> places;
        for (const int node : element.sides[side].nodes) {
          const CellVector<dim> weights = element.linear.values(element.nodes[node]);
          Point<dim> reference = Point<dim>::Zero();
          for (int vertex = 0; vertex < weights.size(); ++vertex) {
            reference += weights[vertex] * fine.corners[cell][vertex];
          }
          const auto place =
              place_on_side(coarse.element(facets[index].cell), facets[index].cell_side, reference);
          if (!place) {
            break;
          }
          places.push_back(*place);
        }
        if (places.size() == element.sides[side].nodes.size()) {
          visit(index, fine.mesh.facet_of(cell, side, facets[index].side), places);
        }
      }
    }
  }
}

CellType full_type_of(CellKind kind) {
  constexpr std::array types{CellType::triangle6, CellType::quadrilateral9, CellType::tetrahedron10,
                             CellType::wedge18, CellType::hexahedron27};
  return types.at(static_cast<std::size_t>(kind) - static_cast<std::size_t>(CellKind::triangle));
}

template <int dim>
ImportedBody refined_in(const ImportedBody& body, const SizeField& sizes, double refinement) {
  Mesh<dim> coarse = mesh_of_imported<dim>(body, CellOrder::quadratic).mesh;
  const SmoothSurface<dim> surface(coarse, body.cell_materials);
  bend(coarse, surface);
  Subdivision<dim> fine = bisected(coarse, sizes, refinement);
  Places<dim> places;
  for_each_child_facet(coarse, surface.facets(), fine,
                       [&](int index, const auto& facet, const auto& on_parent) {
                         for (int k = 0; const int node : facet.nodes) {
                           if (auto& known = places[node]; known.empty() || known.back().facet != index) {
                             known.push_back({index, on_parent[k]});
                           }
                           ++k;
                         }
                       });
  move_nodes(fine.mesh, steps_onto(surface, fine.mesh, places));

  ImportedBody made{.mesh = {.dimension = dim}, .track = body.track};
  for (const Point<dim>& node : fine.mesh.nodes) {
    std::ranges::copy(node, made.mesh.nodes.emplace_back().begin());
  }
  std::map<CellKind, FileCell> orders;
  for (int cell = 0; const int parent : fine.parents) {
    const auto& nodes = fine.mesh.cells[cell++];
    if (!orders.contains(nodes.kind())) {
      orders[nodes.kind()] = file_cell<dim>(full_type_of(nodes.kind()));
    }
    ImportedCell& child = made.mesh.cells.emplace_back(ImportedCell{
        full_type_of(nodes.kind()), std::vector<int>(nodes.size()), body.mesh.cells[parent].label});
    for (int k = 0; const FileCell::Node& node : orders[nodes.kind()].nodes) {
      child.nodes[node.from_file.begin()->first] = nodes[k++];
    }
    if (!body.cell_materials.empty()) {
      made.cell_materials.push_back(body.cell_materials[parent]);
    }
  }
  for_each_child_facet(coarse, coarse.boundary, fine, [&](int /*index*/, const auto& facet, const auto&) {
    if (facet.side != Face::rest) {
      std::vector<int>& corners = made.faces[facet.side].emplace_back();
      std::ranges::transform(facet.element().vertices, std::back_inserter(corners),
                             [&](int vertex) { return facet.nodes[vertex]; });
      std::ranges::sort(corners);
    }
  });
  return made;
}

}  // namespace

ImportedBody refined_body(const ImportedBody& body, const SizeField& sizes, double refinement) {
  return (body.mesh.dimension == 3 ? refined_in<3> : refined_in<2>)(body, sizes, refinement);
}

}  // namespace tribodamage::mesh
