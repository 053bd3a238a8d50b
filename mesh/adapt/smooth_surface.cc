#include "mesh/adapt/smooth_surface.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include <Eigen/Geometry>
#include <boost/pending/disjoint_sets.hpp>

#include "mesh/cells/ridges.h"
#include "mesh/cells/surface_locator.h"

namespace tribodamage::mesh {
namespace {

/// Straight facets that turn by more meet in an edge, unless they lie on one circle, sphere or cylinder. An
/// arc leaves a flat by half its step, and curved facets should not turn at all, so there the angle is
/// halved.
constexpr double edge_angle = 35 * std::numbers::pi / 180;
constexpr double exact_edge_angle = 55 * std::numbers::pi / 180;
constexpr double flat_angle = 1e-5;
/// Of a fit that has found the true shape.
constexpr double exact_misfit = 1e-4;

}  // namespace

template <int dim>
SmoothSurface<dim>::SmoothSurface(const Mesh<dim>& mesh, const std::vector<int>& cell_materials)
    : mesh_(mesh), facets_(distinct_facets(mesh)), parted_(facets_.size(), {-1, -1}) {
  add_joints(cell_materials);
  for (const auto& facet : facets_) {
    normals_.push_back(outward_normal(mesh_, facet).normalized());
    const Eigen::MatrixXd nodes = mesh_.coordinates(facet.nodes);
    for (int k = 0; k < facet.nodes.size(); ++k) {
      const Point<dim> straight = nodes(Eigen::all, facet.element().vertices) *
                                  facet.element().linear.values(facet.element().nodes[k]);
      is_curved_ = is_curved_ || std::abs((nodes.col(k) - straight).dot(normals_.back())) >
                                     1e-3 * (nodes.col(0) - nodes.col(1)).norm();
    }
  }
  is_flat_.assign(facets_.size(), false);
  find_fans(edge_angle);
  find_flats();
  find_fans(exact_edge_angle);
  find_exact_fits();
  if (!is_curved_) {
    find_fans(edge_angle);
    find_blends();
  }
}

template <int dim>
void SmoothSurface<dim>::add_joints(const std::vector<int>& cell_materials) {
  std::map<std::vector<int>, typename Mesh<dim>::BoundaryFace> open;
  for (int cell = 0; cell < std::ssize(cell_materials); ++cell) {
    for (int side = 0; side < std::ssize(mesh_.element(cell).sides); ++side) {
      const auto facet = mesh_.facet_of(cell, side, Face::rest);
      std::vector<int> nodes(facet.nodes.begin(), facet.nodes.end());
      std::ranges::sort(nodes);
      if (const auto [first, is_new] = open.try_emplace(nodes, facet); !is_new) {
        if (const int other = cell_materials[first->second.cell]; other != cell_materials[cell]) {
          facets_.push_back(other < cell_materials[cell] ? first->second : facet);
          parted_.emplace_back(std::min(other, cell_materials[cell]), std::max(other, cell_materials[cell]));
        }
        open.erase(first);
      }
    }
  }
}

template <int dim>
Point<dim> SmoothSurface<dim>::normal_at(int facet, const Point<dim - 1>& reference) const {
  return is_curved_ ? unit_normal(mesh_, facets_[facet], reference, normals_[facet]) : normals_[facet];
}

template <int dim>
void SmoothSurface<dim>::find_fans(double angle) {
  boost::disjoint_sets_with_storage<> corners(4 * facets_.size());
  for (const Ridge<dim>& ridge : ridges_of<dim>(facets_)) {
    const auto [first, second] = ridge.facets;
    const double most = is_curved_ || is_flat_[first] || is_flat_[second] ? angle / 2 : angle;
    if (parted_[first] != parted_[second] ||
        normal_at(first, ridge.middles[0]).dot(normal_at(second, ridge.middles[1])) < std::cos(most)) {
      continue;
    }
    for (int end = 0; end < dim - 1; ++end) {
      corners.union_set(4 * first + ridge.vertices[0][end], 4 * second + ridge.vertices[1][end]);
    }
  }
  fans_.assign(4 * facets_.size(), {});
  fans_at_.resize(facets_.size());
  for (int facet = 0; facet < std::ssize(facets_); ++facet) {
    for (int vertex = 0; vertex < std::ssize(facets_[facet].element().vertices); ++vertex) {
      fans_at_[facet][vertex] = static_cast<int>(corners.find_set(4 * facet + vertex));
      fans_[fans_at_[facet][vertex]].push_back(facet);
    }
  }
}

/// A fan in one plane shows a flat, if it has facets enough to go round its vertex.
template <int dim>
void SmoothSurface<dim>::find_flats() {
  for (const std::vector<int>& fan : fans_) {
    const auto is_level = [&](int facet) {
      return std::ranges::all_of(facets_[facet].element().nodes, [&](const Point<dim - 1>& node) {
        return (normal_at(facet, node) - normals_[fan.front()]).norm() < flat_angle;
      });
    };
    const auto quadrilaterals =
        std::ranges::count_if(fan, [&](int f) { return facets_[f].nodes.size() == 9; });
    if (std::ssize(fan) + quadrilaterals / 2 >= (dim == 2 ? 2 : 4) && std::ranges::all_of(fan, is_level)) {
      std::ranges::for_each(fan, [&](int facet) { is_flat_[facet] = true; });
    }
  }
}

template <int dim>
std::vector<int> SmoothSurface<dim>::ring_about(std::vector<int> facets) const {
  for (std::size_t i = 0, count = facets.size(); i < count; ++i) {
    for (std::size_t vertex = 0; vertex < facets_[facets[i]].element().vertices.size(); ++vertex) {
      std::ranges::copy(fans_[fans_at_[facets[i]][vertex]], std::back_inserter(facets));
    }
  }
  std::ranges::sort(facets);
  facets.erase(std::ranges::unique(facets).begin(), facets.end());
  return facets;
}

template <int dim>
SurfaceFit<dim> SmoothSurface<dim>::fit_to(const std::vector<int>& facets, const Point<dim>& origin,
                                           const Point<dim>& normal, int degree) const {
  std::set<int> nodes;
  for (const int facet : facets) {
    const auto& element = facets_[facet].element();
    for (int k = 0; k < element.size(); ++k) {
      // The middle of a quadrilateral is seldom in the file.
      const auto between = (element.linear.values(element.nodes[k]).array() > 0).count();
      if (between <= (is_curved_ ? 2 : 1) && normals_[facet].dot(normal) > 0.3) {
        nodes.insert(facets_[facet].nodes[k]);
      }
    }
  }
  std::vector<Point<dim>> points;
  std::ranges::transform(nodes, std::back_inserter(points), [&](int node) { return mesh_.nodes[node]; });
  return {points, origin, normal, degree};
}

template <int dim>
void SmoothSurface<dim>::find_exact_fits() {
  const auto count = static_cast<int>(facets_.size());
  std::vector<std::vector<int>> rings;
  for (int facet = 0; facet < count; ++facet) {
    rings.push_back(is_flat_[facet] ? std::vector{facet} : ring_about({facet}));
    fits_.push_back(fit_to(rings.back(), mesh_.centre(facets_[facet]), normals_[facet], 2));
  }
  // The ring of a neighbour holds a facet too, and may lie wholly on its side of a change of curvature.
  fits_at_.resize(count);
  for (int facet = 0; facet < count; ++facet) {
    const auto misfit = [&](int other) {
      return is_flat_[other] ? (other == facet ? 0 : 1) : fits_[other].misfit() * (other == facet ? 0.1 : 1);
    };
    if (const int best = std::ranges::min(rings[facet], {}, misfit);
        is_flat_[facet] || (!is_flat_[best] && fits_[best].misfit() < exact_misfit)) {
      fits_at_[facet] = Corners{best, best, best, best};
    }
  }
}

/// A vertex beside an exact fit takes that, so that the two meet smoothly.
template <int dim>
void SmoothSurface<dim>::find_blends() {
  const auto count = static_cast<int>(facets_.size());
  std::vector<int> of_fans(fans_.size(), -1);
  for (int facet = 0; facet < count; ++facet) {
    for (std::size_t vertex = 0; fits_at_[facet] && vertex < facets_[facet].element().vertices.size();
         ++vertex) {
      of_fans[fans_at_[facet][vertex]] = (*fits_at_[facet])[vertex];
    }
  }
  for (int facet = 0; facet < count; ++facet) {
    if (fits_at_[facet]) {
      continue;
    }
    Corners& blended = fits_at_[facet].emplace();
    for (int vertex = 0; const int node : facets_[facet].element().vertices) {
      const int fan = fans_at_[facet][vertex];
      if (of_fans[fan] < 0) {
        Point<dim> normal = Point<dim>::Zero();
        std::ranges::for_each(fans_[fan], [&](int other) { normal += normals_[other]; });
        of_fans[fan] = static_cast<int>(fits_.size());
        fits_.push_back(
            fit_to(ring_about(fans_[fan]), mesh_.nodes[facets_[facet].nodes[node]], normal.normalized(), 3));
      }
      blended[vertex++] = of_fans[fan];
    }
  }
}

/// Each fit's miss at the vertices is taken off, so that the surface keeps to the file's nodes.
template <int dim>
Point<dim> SmoothSurface<dim>::step_from(const Point<dim>& point, const Place& place) const {
  const auto& facet = facets_[place.facet];
  const CellVector<dim - 1> weights = facet.element().linear.values(place.reference);
  Point<dim> step = Point<dim>::Zero();
  for (int vertex = 0; vertex < weights.size() && fits_at_[place.facet]; ++vertex) {
    const SurfaceFit<dim>& fit = fits_[(*fits_at_[place.facet])[vertex]];
    step += weights[vertex] * (fit.step_from(point) -
                               fit.step_from(mesh_.nodes[facet.nodes[facet.element().vertices[vertex]]]));
  }
  return step;
}

template <int dim>
Point<dim> SmoothSurface<dim>::settled(Point<dim> point, const std::vector<Place>& places) const {
  for (std::size_t round = 0; round < (places.size() > 1 ? 4 : 1); ++round) {
    // Flats come last, so that they stay exactly so.
    for (const bool is_flat : {false, true}) {
      for (const Place& place : places) {
        if (is_flat_[place.facet] == is_flat) {
          point += step_from(point, place);
        }
      }
    }
  }
  return point;
}

template class SmoothSurface<2>;
template class SmoothSurface<3>;

}  // namespace tribodamage::mesh
