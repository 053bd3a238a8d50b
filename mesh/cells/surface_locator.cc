#include "mesh/cells/surface_locator.h"

#include <limits>
#include <utility>

#include <Eigen/Geometry>

namespace tribodamage::mesh {
namespace {

template <int dim>
using Corners = Eigen::Matrix<double, dim, nodes_per_cell<dim - 1>>;

template <int dim>
Corners<dim> coordinates_of(const Mesh<dim>& mesh, int facet) {
  Corners<dim> columns;
  for (int k = 0; const int node : mesh.boundary[facet].nodes) {
    columns.col(k++) = mesh.nodes[node];
  }
  return columns;
}

/// A little inside, as a collapsed edge has none.
template <int dim>
Eigen::Matrix<double, dim, dim - 1> tangents_at(const Corners<dim>& nodes, const Point<dim - 1>& reference) {
  return (nodes.colwise() - nodes.col(0)) *
         shape_gradients<dim - 1>(reference.cwiseMax(1e-6).cwiseMin(1 - 1e-6));
}

template <int dim>
Point<dim - 1> nearest_to_origin(const Corners<dim>& nodes) {
  Point<dim - 1> reference = Point<dim - 1>::Constant(0.5);
  for (int iteration = 0; iteration < 12; ++iteration) {
    const auto tangents = tangents_at<dim>(nodes, reference);
    const Eigen::Matrix<double, dim - 1, dim - 1> metric = tangents.transpose() * tangents;
    const Point<dim - 1> slope = tangents.transpose() * (nodes * shape_values<dim - 1>(reference));
    Point<dim - 1> next = (reference - metric.inverse() * slope).cwiseMax(0).cwiseMin(1);
    // Held at one edge, it may still slide along it.
    for (int d = 0; dim == 3 && d < dim - 1; ++d) {
      if (const int other = dim - 2 - d;
          next[other] == reference[other] && (next[other] == 0 || next[other] == 1)) {
        next[d] = std::clamp(reference[d] - slope[d] / metric(d, d), 0.0, 1.0);
      }
    }
    if ((std::exchange(reference, next) - next).norm() < 1e-9) {
      break;
    }
  }
  return reference;
}

template <int dim>
std::vector<int> facets_of(const Mesh<dim>& mesh, const std::vector<Face>& faces) {
  std::vector<int> found;
  for (int facet = 0; facet < std::ssize(mesh.boundary); ++facet) {
    if (std::ranges::count(faces, mesh.boundary[facet].side) > 0) {
      found.push_back(facet);
    }
  }
  return found;
}

}  // namespace

template <int dim>
SurfaceLocator<dim>::SurfaceLocator(const Mesh<dim>& mesh, const std::vector<Face>& faces)
    : mesh_(mesh),
      facets_(facets_of(mesh, faces)),
      turns_(mesh.boundary.size(), 1),
      tree_(facets_.size(),
            [&](std::size_t i) { return Eigen::MatrixXd(coordinates_of(mesh, facets_[i])); }) {
  std::vector<int> cell_centres(mesh.nodes.size());
  for (const auto& cell : mesh.cells) {
    for (const int node : cell) {
      cell_centres[node] = cell[nodes_per_cell<dim> / 2];
    }
  }
  for (const int facet : facets_) {
    const SurfacePoint<dim> centre = at(facet, Point<dim - 1>::Constant(0.5));
    turns_[facet] =
        centre.normal.dot(centre.position - mesh.nodes[cell_centres[mesh.boundary[facet].centre()]]) > 0 ? 1
                                                                                                         : -1;
  }
}

template <int dim>
SurfacePoint<dim> SurfaceLocator<dim>::at(int facet, const Point<dim - 1>& reference) const {
  const Corners<dim> nodes = coordinates_of(mesh_, facet);
  const auto tangents = tangents_at<dim>(nodes, reference);
  Point<dim> normal;
  if constexpr (dim == 2) {
    normal = {tangents(1, 0), -tangents(0, 0)};
  } else {
    normal = tangents.col(0).cross(tangents.col(1));
  }
  const CellVector<dim - 1> weights = shape_values<dim - 1>(reference);
  return {facet,           weights,
          nodes * weights, turns_[facet] * normal.normalized(),
          normal.norm(),   (nodes.rowwise().maxCoeff() - nodes.rowwise().minCoeff()).norm()};
}

template <int dim>
SurfacePoint<dim> SurfaceLocator<dim>::nearest(const Point<dim>& point) const {
  double least = std::numeric_limits<double>::infinity();
  int best_facet = 0;
  Point<dim - 1> best = Point<dim - 1>::Zero();
  // The boxes of thin or slanted facets overlap, so more are asked for until one is too far to matter.
  for (unsigned int count = dim == 2 ? 4 : 8; count < 1000; count *= 4) {
    const auto boxes = tree_.nearest(point, count);
    for (const auto& [to_box, index] : boxes) {
      if (to_box >= least * (1 - 1e-9)) {
        return at(best_facet, best);
      }
      const Corners<dim> nodes = coordinates_of(mesh_, facets_[index]).colwise() - point;
      const Point<dim - 1> reference = nearest_to_origin<dim>(nodes);
      if (const double distance = (nodes * shape_values<dim - 1>(reference)).norm(); distance < least) {
        least = distance;
        best_facet = facets_[index];
        best = reference;
      }
    }
    if (boxes.size() < count) {
      break;
    }
  }
  return at(best_facet, best);
}

template <int dim>
SurfacePoint<dim> SurfaceLocator<dim>::nearest(const Point<dim>& point, int facet) const {
  const Corners<dim> nodes = coordinates_of(mesh_, facet).colwise() - point;
  const Point<dim - 1> reference = nearest_to_origin<dim>(nodes);
  const SurfacePoint<dim> foot = at(facet, reference);
  const Point<dim> apart = point - foot.position;
  const bool is_over_it = (reference.array() > 0 && reference.array() < 1).all() &&
                          (apart - apart.dot(foot.normal) * foot.normal).norm() < 1e-6 * foot.size;
  return is_over_it ? foot : nearest(point);
}

template class SurfaceLocator<2>;
template class SurfaceLocator<3>;

}  // namespace tribodamage::mesh
