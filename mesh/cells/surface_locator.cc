#include "mesh/cells/surface_locator.h"

#include <limits>
#include <utility>

#include <Eigen/Geometry>

namespace tribodamage::mesh {
namespace {

/// A facet's nodes, from an origin close by, which keeps the digits of its tangents.
template <int dim>
struct LocalFacet {
  using Reference = Point<dim - 1>;

  LocalFacet(const Mesh<dim>& mesh, int facet, const Point<dim>& origin)
      : element(mesh.boundary[facet].element()), nodes(element.size(), dim) {
    for (int k = 0; const int node : mesh.boundary[facet].nodes) {
      nodes.row(k++) = mesh.nodes[node] - origin;
    }
  }

  [[nodiscard]] Point<dim> position(const Reference& at) const {
    return nodes.transpose().lazyProduct(element.quadratic.values(at));
  }
  [[nodiscard]] Eigen::Matrix<double, dim, dim - 1> tangents(const Reference& at) const {
    return nodes.transpose().lazyProduct(element.quadratic.gradients(at));
  }

  /// The point of the facet that is nearest to `wanted` in a metric.
  [[nodiscard]] Reference within(const Reference& wanted,
                                 const Eigen::Matrix<double, dim - 1, dim - 1>& metric) const {
    Reference best = element.clamped(wanted);
    if (best == wanted) {
      return best;
    }
    const auto distance = [&](const Reference& at) { return (at - wanted).dot(metric * (at - wanted)); };
    for (const auto& edge : element.sides) {
      const Reference from = element.nodes[edge.nodes.front()];
      const Reference along = element.nodes[edge.nodes.back()] - from;
      const Reference foot =
          from +
          along * std::clamp(along.dot(metric * (wanted - from)) / along.dot(metric * along), 0.0, 1.0);
      best = distance(foot) < distance(best) ? foot : best;
    }
    return best;
  }

  /// By the Gauss-Newton method.
  [[nodiscard]] Reference nearest_to_origin() const {
    Reference reference = element.centre;
    for (int iteration = 0; iteration < 12; ++iteration) {
      const auto along = tangents(reference);
      const Eigen::Matrix<double, dim - 1, dim - 1> metric = along.transpose() * along;
      const Reference next =
          within(reference - metric.inverse() * (along.transpose() * position(reference)), metric);
      if (!next.allFinite() || (std::exchange(reference, next) - next).norm() < 1e-9) {
        break;
      }
    }
    return reference;
  }

  const ReferenceElement<dim - 1>& element;
  Eigen::Matrix<double, Eigen::Dynamic, dim, Eigen::ColMajor, most_cell_nodes<dim - 1>> nodes;
};

template <int dim>
Point<dim> normal_to(const Eigen::Matrix<double, dim, dim - 1>& tangents) {
  if constexpr (dim == 2) {
    return {tangents(1, 0), -tangents(0, 0)};
  } else {
    return tangents.col(0).cross(tangents.col(1));
  }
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
Point<dim> outward_normal(const Mesh<dim>& mesh, const typename Mesh<dim>::BoundaryFace& facet) {
  const Point<dim> normal = normal_to<dim>(weighted_sum(
      mesh.nodes, facet.nodes.begin(), facet.element().quadratic.gradients(facet.element().centre)));
  const ReferenceElement<dim>& element = mesh.element(facet.cell);
  Point<dim> on_side = Point<dim>::Zero();
  for (const int node : element.sides[facet.cell_side].nodes) {
    on_side += element.nodes[node] / facet.nodes.size();
  }
  return normal.dot(mesh.jacobian({facet.cell, on_side}) * (on_side - element.centre)) > 0
             ? normal
             : Point<dim>(-normal);
}

template <int dim>
SurfaceLocator<dim>::SurfaceLocator(const Mesh<dim>& mesh, const std::vector<Face>& faces)
    : mesh_(mesh),
      facets_(facets_of(mesh, faces)),
      turns_(mesh.boundary.size(), 1),
      tree_(facets_.size(),
            [&](std::size_t i) { return mesh.coordinates(mesh.boundary[facets_[i]].nodes); }) {
  for (const int index : facets_) {
    const auto& facet = mesh.boundary[index];
    turns_[index] = at(index, facet.element().centre).normal.dot(outward_normal(mesh, facet)) > 0 ? 1 : -1;
  }
}

template <int dim>
std::vector<int> SurfaceLocator<dim>::facets_near(const Point<dim>& point, double radius) const {
  std::vector<int> found = tree_.near(point, radius);
  std::ranges::transform(found, found.begin(), [&](int index) { return facets_[index]; });
  return found;
}

template <int dim>
SurfacePoint<dim> SurfaceLocator<dim>::at(int facet, const Point<dim - 1>& reference) const {
  const CellNodes<dim - 1>& numbers = mesh_.boundary[facet].nodes;
  const LocalFacet<dim> local(mesh_, facet, mesh_.nodes[numbers[0]]);
  const Point<dim> normal = normal_to<dim>(local.tangents(reference));
  const CellVector<dim - 1> weights = local.element.quadratic.values(reference);
  return {.facet = facet,
          .reference = reference,
          .weights = weights,
          .position = weighted_sum(mesh_.nodes, numbers.begin(), weights),
          .normal = turns_[facet] * normal.normalized(),
          .stretch = normal.norm(),
          .size = (local.nodes.colwise().maxCoeff() - local.nodes.colwise().minCoeff()).norm()};
}

template <int dim>
std::vector<std::pair<SurfacePoint<dim>, double>> SurfaceLocator<dim>::gauss_points(int facet) const {
  std::vector<std::pair<SurfacePoint<dim>, double>> points;
  for (const auto& [reference, weight] : mesh_.boundary[facet].element().gauss) {
    const SurfacePoint<dim> point = at(facet, reference);
    points.emplace_back(point, weight * point.stretch * mesh_.sweep(point.position));
  }
  return points;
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
      const LocalFacet<dim> local(mesh_, facets_[index], point);
      const Point<dim - 1> reference = local.nearest_to_origin();
      if (const double distance = local.position(reference).norm(); distance < least) {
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
  const LocalFacet<dim> local(mesh_, facet, point);
  const Point<dim - 1> reference = local.nearest_to_origin();
  const SurfacePoint<dim> foot = at(facet, reference);
  const Point<dim> apart = point - foot.position;
  const bool is_over_it = local.element.linear.values(reference).minCoeff() > 0 &&
                          (apart - apart.dot(foot.normal) * foot.normal).norm() < 1e-6 * foot.size;
  return is_over_it ? foot : nearest(point);
}

template Point<2> outward_normal(const Mesh<2>&, const Mesh<2>::BoundaryFace&);
template Point<3> outward_normal(const Mesh<3>&, const Mesh<3>::BoundaryFace&);
template class SurfaceLocator<2>;
template class SurfaceLocator<3>;

}  // namespace tribodamage::mesh
