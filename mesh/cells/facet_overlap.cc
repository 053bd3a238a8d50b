#include "mesh/cells/facet_overlap.h"

#include <algorithm>
#include <array>

#include <Eigen/Geometry>
#include <boost/container/static_vector.hpp>

namespace tribodamage::mesh {
namespace {

/// The least cosine at which two normals count as opposed.
constexpr double least_opposition = 0.5;

/// A segment or a triangle of a facet: its place in the plane, and in the reference facet.
template <int n>
struct Simplex {
  using Square = Eigen::Matrix<double, n, n>;

  Simplex(const std::array<Point<n>, n + 1>& places, const std::array<Point<n>, n + 1>& references)
      : corners(places), first_reference(references[0]) {
    Square edges;
    Square reference_edges;
    for (int k = 0; k < n; ++k) {
      edges.col(k) = places[k + 1] - places[0];
      reference_edges.col(k) = references[k + 1] - references[0];
    }
    to_shares = edges.inverse();
    to_reference = reference_edges * to_shares;
    for (const Point<n>& place : places) {
      box.extend(place);
    }
  }

  /// A barycentric coordinate, which is negative beyond the side opposite that corner.
  [[nodiscard]] double share(int corner, const Point<n>& place) const {
    const Point<n> shares = to_shares * (place - corners[0]);
    return corner == 0 ? 1 - shares.sum() : shares[corner - 1];
  }
  [[nodiscard]] Point<n> reference(const Point<n>& place) const {
    return first_reference + to_reference * (place - corners[0]);
  }

  std::array<Point<n>, n + 1> corners;
  Point<n> first_reference;
  Square to_shares;
  Square to_reference;
  Eigen::AlignedBox<double, n> box;
};

template <int n>
using Polygon = boost::container::static_vector<Point<n>, 12>;

/// Sutherland and Hodgman's clipping. In one dimension the polygon is a segment.
template <int n>
Polygon<n> clipped(const Simplex<n>& subject, const Simplex<n>& window) {
  constexpr double rounding = 1e-9;
  Polygon<n> polygon(subject.corners.begin(), subject.corners.end());
  for (int side = 0; side <= n && polygon.size() > n; ++side) {
    Polygon<n> inside;
    for (std::size_t k = 0; k < polygon.size(); ++k) {
      const Point<n>& from = polygon[k];
      const Point<n>& to = polygon[(k + 1) % polygon.size()];
      const double here = window.share(side, from);
      const double there = window.share(side, to);
      if (here >= -rounding) {
        inside.push_back(from);
      }
      if ((n == 2 || k == 0) && std::min(here, there) < -rounding && std::max(here, there) > rounding) {
        inside.push_back(from + here / (here - there) * (to - from));
      }
    }
    polygon = inside;
  }
  return polygon;
}

/// A facet as it is seen along a direction.
template <int dim>
class Shadow {
 public:
  static constexpr int n = dim - 1;

  Shadow(const Mesh<dim>& mesh, int facet, const Eigen::Matrix<double, n, dim>& axes,
         const Point<dim>& origin)
      : element_(mesh.boundary[facet].element()), nodes_(n, element_.size()) {
    for (int k = 0; const int node : mesh.boundary[facet].nodes) {
      nodes_.col(k++) = axes * (mesh.nodes[node] - origin);
    }
  }

  [[nodiscard]] bool is_straight() const {
    const double size = (nodes_.rowwise().maxCoeff() - nodes_.rowwise().minCoeff()).norm();
    return std::ranges::all_of(element_.sides, [&](const auto& side) {
      const Point<n> middle = (element_.nodes[side.nodes.front()] + element_.nodes[side.nodes.back()]) / 2;
      return (2 * place(middle) - nodes_.col(side.nodes.front()) - nodes_.col(side.nodes.back())).norm() <
             1e-4 * size;
    });
  }

  /// With `parts` along each edge.
  [[nodiscard]] std::vector<Simplex<n>> simplices(int parts) const {
    std::vector<Simplex<n>> all;
    for (const auto& child : element_.children(parts)) {
      for (std::size_t first = 0; first + n < element_.vertices.size(); ++first) {
        std::array<Point<n>, n + 1> references;
        std::array<Point<n>, n + 1> places;
        for (int k = 0; k <= n; ++k) {
          references[k] = child.place(element_.nodes[element_.vertices[first + k]]);
          places[k] = nodes_.col(element_.node_at(references[k]));
        }
        if (const Simplex<n> simplex(places, references); simplex.to_shares.allFinite()) {
          all.push_back(simplex);
        }
      }
    }
    return all;
  }

  [[nodiscard]] Point<n> place(const Point<n>& reference) const {
    return nodes_.lazyProduct(element_.quadratic.values(reference));
  }

  /// The inverse of `place`, by the chord method from a simplex near it.
  [[nodiscard]] Point<n> reference(const Point<n>& wanted, const Simplex<n>& near) const {
    Point<n> found = near.reference(wanted);
    for (int iteration = 0; iteration < 12; ++iteration) {
      const Point<n> step = near.to_reference * (wanted - place(found));
      found += step;
      if (step.norm() < 1e-7) {
        break;
      }
    }
    return (found - near.reference(wanted)).norm() < 0.5 ? found : near.reference(wanted);
  }

 private:
  const ReferenceElement<n>& element_;
  Eigen::Matrix<double, n, Eigen::Dynamic, n == 1 ? Eigen::RowMajor : Eigen::ColMajor, n, most_cell_nodes<n>>
      nodes_;
};

template <int dim>
Eigen::Matrix<double, dim - 1, dim> axes_across(const Point<dim>& direction) {
  Eigen::Matrix<double, dim - 1, dim> axes;
  axes.row(0) = direction.unitOrthogonal();
  if constexpr (dim == 3) {
    axes.row(1) = direction.cross(direction.unitOrthogonal());
  }
  return axes;
}

/// Calls `visit(place, weight)` at the Gauss points of a fan of simplices that fills the polygon.
template <int n, typename Visit>
void integrate(const Polygon<n>& polygon, const Visit& visit) {
  const auto& rule = ReferenceElement<n>::of(n == 1 ? CellKind::line : CellKind::triangle).gauss;
  for (std::size_t first = 1; first + n <= polygon.size(); ++first) {
    Eigen::Matrix<double, n, n> edges;
    for (int k = 0; k < n; ++k) {
      edges.col(k) = polygon[first + k] - polygon[0];
    }
    for (const auto& [point, weight] : rule) {
      visit(Point<n>(polygon[0] + edges * point), weight * std::abs(edges.determinant()));
    }
  }
}

}  // namespace

template <int dim>
std::vector<OverlapPoint<dim>> overlap_points(const SurfaceLocator<dim>& surface, int facet,
                                              const SurfaceLocator<dim>& other, const Point<dim>& offset) {
  constexpr int n = dim - 1;
  const SurfacePoint<dim> centre = surface.centre(facet);
  const SurfacePoint<dim> foot = other.nearest(centre.position + offset);
  const double opposition = -foot.normal.dot(centre.normal);
  if (opposition < -least_opposition) {
    return {};
  }
  const Point<dim> direction = opposition > least_opposition ? foot.normal : Point<dim>(-centre.normal);
  const auto axes = axes_across<dim>(direction);
  const Shadow<dim> own(surface.mesh(), facet, axes, centre.position);
  const std::vector<Simplex<n>> pieces = own.simplices(2);

  std::vector<OverlapPoint<dim>> points;
  for (const int candidate : other.facets_near(foot.position, centre.size)) {
    if (other.centre(candidate).normal.dot(direction) < least_opposition) {
      continue;
    }
    const Shadow<dim> facing(other.mesh(), candidate, axes, centre.position + offset);
    for (const Simplex<n>& window : facing.simplices(facing.is_straight() ? 1 : 2)) {
      for (const Simplex<n>& piece : pieces) {
        if (!piece.box.intersects(window.box)) {
          continue;
        }
        integrate<n>(clipped(piece, window), [&](const Point<n>& place, double weight) {
          weight *= std::abs(piece.to_reference.determinant());
          if (weight > 1e-12) {
            const SurfacePoint<dim> on = surface.at(facet, piece.reference(place));
            points.push_back({on, other.at(candidate, facing.reference(own.place(on.reference), window)),
                              weight * on.stretch * surface.mesh().sweep(on.position)});
          }
        });
      }
    }
  }
  return points;
}

template std::vector<OverlapPoint<2>> overlap_points(const SurfaceLocator<2>&, int, const SurfaceLocator<2>&,
                                                     const Point<2>&);
template std::vector<OverlapPoint<3>> overlap_points(const SurfaceLocator<3>&, int, const SurfaceLocator<3>&,
                                                     const Point<3>&);

}  // namespace tribodamage::mesh
