#include "mesh/cells/locator.h"

#include <algorithm>
#include <array>
#include <limits>

#include <Eigen/Geometry>
#include <Eigen/LU>

namespace tribodamage::mesh {
namespace {

/// A cell's map at a point: the position, and then its derivative along each of the first directions.
template <int dim, int directions = dim>
using Jet = Eigen::Matrix<double, dim, 1 + directions>;

/// The values and slopes of a line's three functions, in each direction.
template <int dim>
using LineFunctions = std::array<Eigen::Matrix<double, 3, 2>, dim>;

/// Sums over the 3^directions nodes from `nodes` on, a direction after another.
template <int dim, int directions>
Jet<dim, directions> tensor_jet(const Point<dim>* nodes, const LineFunctions<dim>& functions) {
  if constexpr (directions == 0) {
    return *nodes;
  } else {
    constexpr int stride = std::array{1, 3, 9}[directions - 1];
    Jet<dim, directions> sum = Jet<dim, directions>::Zero();
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) {
      const Jet<dim, directions - 1> layer = tensor_jet<dim, directions - 1>(nodes + k * stride, functions);
      sum.template leftCols<directions>() += functions[directions - 1](k, 0) * layer;
      sum.col(directions) += functions[directions - 1](k, 1) * layer.col(0);
    }
    return sum;
  }
}

template <int dim>
[[gnu::flatten]] Jet<dim> jet_at(const ReferenceElement<dim>& element, const Point<dim>* nodes,
                                 const Point<dim>& reference) {
  if (element.kind == hypercube<dim>) {
    const auto line = Eigen::Matrix3d::Map(element.quadratic.coefficients().data());
    LineFunctions<dim> functions;
    for (int d = 0; d < dim; ++d) {
      const double x = reference[d];
      functions[d].col(0) = line.col(0) + x * line.col(1) + x * x * line.col(2);
      functions[d].col(1) = line.col(1) + 2 * x * line.col(2);
    }
    return tensor_jet<dim, dim>(nodes, functions);
  }
  const CellVector<dim> values = element.quadratic.values(reference);
  const CellGradients<dim> gradients = element.quadratic.gradients(reference);
  Jet<dim> sum = Jet<dim>::Zero();
  for (int k = 0; k < element.size(); ++k) {
    sum.col(0) += values[k] * nodes[k];
    sum.template rightCols<dim>().noalias() += nodes[k] * gradients.row(k);
  }
  return sum;
}

/// Inverts the cell's map by Newton's method. The result lies outside the reference cell if the point does.
template <int dim>
Point<dim> reference_point(const Mesh<dim>& mesh, int cell, const Point<dim>& point) {
  const ReferenceElement<dim>& element = mesh.element(cell);
  std::array<Point<dim>, most_cell_nodes<dim>> relative;
  double size_squared = 0;
  for (int k = 0; const int node : mesh.cells[cell]) {
    relative[k] = mesh.nodes[node] - point;
    size_squared += relative[k++].squaredNorm();
  }
  Point<dim> reference = element.centre;
  for (int iteration = 0; iteration < 20; ++iteration) {
    const Jet<dim> jet = jet_at(element, relative.data(), reference);
    const Point<dim> miss = jet.col(0);
    if (miss.squaredNorm() < 1e-26 * size_squared) {
      return reference;
    }
    const Eigen::Matrix<double, dim, dim> jacobian = jet.template rightCols<dim>();
    const Point<dim> step = jacobian.inverse() * miss;
    if (!step.allFinite()) {
      reference += 0.001 * (element.centre - reference);
      continue;
    }
    if (step.norm() < 1e-9) {
      return reference - step;
    }
    // Far outside a curved cell its map may fold, so the iterate is kept near it.
    const Point<dim> next = (reference - step).cwiseMax(-0.25).cwiseMin(1.25);
    if ((next - reference).norm() < 1e-6 && (next - reference + step).norm() > 1e-3) {
      return next;
    }
    reference = next;
  }
  return reference;
}

}  // namespace

template <int dim>
Locator<dim>::Locator(const Mesh<dim>& mesh)
    : mesh_(mesh),
      tree_(mesh.cells.size(), [&](std::size_t cell) { return mesh.coordinates(mesh.cells[cell]); }) {}

template <int dim>
std::optional<Location<dim>> Locator<dim>::find(const Point<dim>& point) const {
  // Among tetrahedra many boxes hold a point. Its cell is most likely one whose centre is near.
  std::vector<std::pair<double, int>> candidates;
  const std::vector<int> holding = tree_.holding(point);
  candidates.reserve(holding.size());
  for (const int cell : holding) {
    if (mesh_.has_mesh_lines) {
      candidates.emplace_back(0, cell);
      continue;
    }
    Eigen::AlignedBox<double, dim> box;
    Point<dim> sum = Point<dim>::Zero();
    for (const int node : mesh_.cells[cell]) {
      box.extend(mesh_.nodes[node]);
      sum += mesh_.nodes[node];
    }
    candidates.emplace_back((sum / mesh_.cells[cell].size() - point).cwiseQuotient(box.sizes()).squaredNorm(),
                            cell);
  }
  if (!mesh_.has_mesh_lines) {
    std::ranges::sort(candidates);
  }
  for (const auto& [distance, cell] : candidates) {
    const Point<dim> reference = reference_point(mesh_, cell, point);
    Location<dim> location{cell, mesh_.element(cell).clamped(reference)};
    if ((reference - location.reference).norm() < 1e-7 &&
        (mesh_.position(location) - point).norm() < 1e-6 * mesh_.edges(cell).norm()) {
      return location;
    }
  }
  return std::nullopt;
}

template <int dim>
Location<dim> Locator<dim>::nearest(const Point<dim>& point) const {
  if (const auto inside = find(point)) {
    return *inside;
  }
  // Thin curved cells overlap in their boxes, so many of them are equally near.
  constexpr unsigned int candidate_count = 200;

  Location<dim> best;
  double least = std::numeric_limits<double>::infinity();
  for (const auto& [to_box, cell] : tree_.nearest(point, candidate_count)) {
    if (to_box >= least) {
      break;
    }
    const Location<dim> location{cell, mesh_.element(cell).clamped(reference_point(mesh_, cell, point))};
    if (const double distance = (mesh_.position(location) - point).norm(); distance < least) {
      least = distance;
      best = location;
    }
  }
  return best;
}

template class Locator<2>;
template class Locator<3>;

}  // namespace tribodamage::mesh
