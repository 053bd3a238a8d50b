#include "solver/results/drawn_cells.h"

#include <array>
#include <map>

#include "solver/results/grid_builder.h"

namespace tribodamage::solver {
namespace {

/// A node of the hypercube that draws a cell.
template <int dim>
struct DrawnNode {
  int node = -1;  ///< of the cell, if one lies there
  mesh::CellVector<dim> weights;
};

template <int dim>
std::vector<DrawnNode<dim>> drawn_nodes(mesh::CellKind kind) {
  const auto& element = mesh::ReferenceElement<dim>::of(kind);
  std::vector<DrawnNode<dim>> drawn;
  for (mesh::Point<dim> place : mesh::ReferenceElement<dim>::of(mesh::hypercube<dim>).nodes) {
    // Duffy's map takes the square to the triangle, and the cube to the wedge or the tetrahedron.
    for (int d = 1; d < std::min(element.simplex_directions, dim); ++d) {
      for (int before = 0; before < d; ++before) {
        place[before] *= 1 - place[d];
      }
    }
    drawn.push_back({element.node_at(place), element.quadratic.values(place)});
  }
  return drawn;
}

}  // namespace

template <int dim>
DrawnCells<dim>::DrawnCells(const mesh::Mesh<dim>& mesh, const Partition& partition)
    : mesh_(mesh), partition_(partition), all_points_(mesh.node_count()) {
  const auto relevant = static_cast<int>(partition.nodes.size());
  std::map<mesh::CellKind, std::vector<DrawnNode<dim>>> kinds;
  Triplets weights;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    mesh::CellNodes<dim> nodes = mesh.cells[cell];
    if (!kinds.contains(nodes.kind())) {
      kinds[nodes.kind()] = drawn_nodes<dim>(nodes.kind());
    }
    const std::vector<DrawnNode<dim>>& drawn = kinds[nodes.kind()];
    if (partition.cells.place_of(cell) < 0) {
      all_points_ += std::ranges::count(drawn, -1, &DrawnNode<dim>::node);
      continue;
    }
    std::ranges::transform(nodes, nodes.begin(), [&](int node) { return partition.nodes.place_of(node); });
    std::ranges::transform(drawn, cells_.emplace_back().begin(), [&](const DrawnNode<dim>& point) {
      if (point.node >= 0) {
        return nodes[point.node];
      }
      const auto added = static_cast<int>(added_numbers_.size());
      scatter(weights, point.weights.transpose(), std::array{added}, nodes);
      added_numbers_.push_back(all_points_++);
      return relevant + added;
    });
  }
  to_added_ = sum_triplets(std::ssize(added_numbers_), relevant, weights);
}

template <int dim>
Matrix DrawnCells<dim>::at_points(Matrix at_nodes) const {
  if (to_added_.rows() == 0) {
    return at_nodes;
  }
  return (Matrix(at_nodes.rows() + to_added_.rows(), at_nodes.cols()) << at_nodes, to_added_ * at_nodes)
      .finished();
}

template <int dim>
void DrawnCells<dim>::append_to(Grid& grid, const std::vector<mesh::Point<dim>>& places) const {
  Matrix positions = Matrix::Zero(partition_.nodes.size(), 3);
  for (int row = 0; const int node : partition_.nodes.numbers()) {
    positions.row(row++).head<dim>() = places[node];
  }
  const Matrix columns = at_points(std::move(positions)).transpose();
  const std::int64_t first_point = std::ssize(grid.points) / 3;
  grid.points.insert(grid.points.end(), columns.data(), columns.data() + columns.size());
  for (const mesh::CellNodes<dim>& cell : cells_) {
    append_cell(grid, cell, first_point);
  }
  if (partition_.ranks().is_alone()) {
    return;
  }
  Piece& piece = grid.piece ? *grid.piece : grid.piece.emplace();
  for (const int node : partition_.nodes.numbers()) {
    piece.point_numbers.push_back(piece.all_points + node);
  }
  for (const std::int64_t point : added_numbers_) {
    piece.point_numbers.push_back(piece.all_points + point);
  }
  for (const int cell : partition_.cells.numbers()) {
    piece.cell_numbers.push_back(piece.all_cells + cell);
  }
  piece.all_points += all_points_;
  piece.all_cells += mesh_.cell_count();
}

template <int dim>
std::vector<mesh::Point<dim>> drawn_facet(const mesh::CellNodes<dim - 1>& nodes,
                                          const std::vector<mesh::Point<dim>>& places) {
  std::vector<mesh::Point<dim>> points;
  for (const DrawnNode<dim - 1>& drawn : drawn_nodes<dim - 1>(nodes.kind())) {
    points.push_back(mesh::weighted_sum(places, nodes.begin(), drawn.weights));
  }
  return points;
}

template class DrawnCells<2>;
template class DrawnCells<3>;
template std::vector<mesh::Point<2>> drawn_facet<2>(const mesh::CellNodes<1>&,
                                                    const std::vector<mesh::Point<2>>&);
template std::vector<mesh::Point<3>> drawn_facet<3>(const mesh::CellNodes<2>&,
                                                    const std::vector<mesh::Point<3>>&);

}  // namespace tribodamage::solver
