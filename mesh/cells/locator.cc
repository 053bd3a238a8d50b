#include "mesh/cells/locator.h"

#include <algorithm>
#include <limits>

#include <Eigen/Geometry>
#include <Eigen/LU>

namespace tribodamage::mesh {
namespace {

/// Inverts the cell's map by Newton's method. The result lies outside the reference cell if the point does.
/// `nodes` is the cell's count of them, or Eigen::Dynamic.
template <int dim, int nodes>
Point<dim> inverted_map(const Mesh<dim>& mesh, int cell, const Point<dim>& point) {
  const ReferenceElement<dim>& element = mesh.element(cell);
  using Rows = Eigen::Matrix<double, nodes, dim, Eigen::ColMajor, most_cell_nodes<dim>>;
  const int count = element.size();
  Rows relative(count, dim);
  for (int k = 0; const int node : mesh.cells[cell]) {
    relative.row(k++) = mesh.nodes[node] - point;
  }
  const double size = relative.norm();
  Point<dim> reference = element.centre;
  for (int iteration = 0; iteration < 20; ++iteration) {
    const CellVector<dim> values = element.quadratic.values(reference);
    const Point<dim> miss = relative.transpose().lazyProduct(values.template head<nodes>(count));
    if (miss.norm() < 1e-13 * size) {
      return reference;
    }
    const CellGradients<dim> gradients = element.quadratic.gradients(reference);
    const Eigen::Matrix<double, dim, dim> jacobian =
        relative.transpose().lazyProduct(Rows::Map(gradients.data(), count, dim));  // too small for BLAS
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

template <int dim>
Point<dim> reference_point(const Mesh<dim>& mesh, int cell, const Point<dim>& point) {
  return mesh.cells[cell].is_hypercube() ? inverted_map<dim, most_cell_nodes<dim>>(mesh, cell, point)
                                         : inverted_map<dim, Eigen::Dynamic>(mesh, cell, point);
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
  for (const int cell : tree_.holding(point)) {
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
