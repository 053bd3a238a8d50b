#include "mesh/locator.h"

#include <limits>
#include <utility>

#include <Eigen/LU>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace tribodamage::mesh {
namespace {

namespace geometry = boost::geometry;

template <int dim>
using TreePoint = geometry::model::point<double, dim, geometry::cs::cartesian>;

template <int dim>
TreePoint<dim> tree_point(const Point<dim>& point) {
  if constexpr (dim == 2) {
    return {point[0], point[1]};
  } else {
    return {point[0], point[1], point[2]};
  }
}

/// Inverts the cell's map by Newton's method. The result lies outside [0, 1]^dim if the point does.
template <int dim>
Point<dim> reference_point(const Mesh<dim>& mesh, int cell, const Point<dim>& point) {
  const auto relative = (mesh.coordinates(cell).colwise() - point).eval();
  Point<dim> reference = Point<dim>::Constant(0.5);
  for (int iteration = 0; iteration < 20; ++iteration) {
    const Eigen::Matrix<double, dim, dim> jacobian = relative * shape_gradients<dim>(reference);
    const Point<dim> step = jacobian.inverse() * (relative * shape_values<dim>(reference));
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
Point<dim> clamped(const Point<dim>& reference) {
  return reference.cwiseMax(0).cwiseMin(1);
}

}  // namespace

template <int dim>
struct Locator<dim>::Tree {
  using Entry = std::pair<geometry::model::box<TreePoint<dim>>, int>;
  geometry::index::rtree<Entry, geometry::index::linear<16>> boxes;
};

template <int dim>
Locator<dim>::Locator(const Mesh<dim>& mesh) : mesh_(mesh) {
  std::vector<typename Tree::Entry> entries;
  entries.reserve(mesh.cells.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto coordinates = mesh.coordinates(cell);
    const Point<dim> low = coordinates.rowwise().minCoeff();
    const Point<dim> high = coordinates.rowwise().maxCoeff();
    // A parabola overshoots its three nodes by at most an eighth of their range.
    const Point<dim> bulge = (high - low) / 8;
    entries.push_back({{tree_point<dim>(low - bulge), tree_point<dim>(high + bulge)}, cell});
  }
  tree_ = std::make_unique<Tree>(Tree{{entries.begin(), entries.end()}});
}

template <int dim>
Locator<dim>::~Locator() = default;

template <int dim>
std::optional<Location<dim>> Locator<dim>::find(const Point<dim>& point) const {
  std::vector<typename Tree::Entry> candidates;
  tree_->boxes.query(geometry::index::intersects(tree_point<dim>(point)), std::back_inserter(candidates));
  for (const auto& [box, cell] : candidates) {
    const Point<dim> reference = reference_point(mesh_, cell, point);
    if ((reference - clamped<dim>(reference)).norm() < 1e-7) {
      return Location<dim>{cell, clamped<dim>(reference)};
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
  std::vector<typename Tree::Entry> candidates;
  tree_->boxes.query(geometry::index::nearest(tree_point<dim>(point), candidate_count),
                     std::back_inserter(candidates));
  Location<dim> best;
  double least = std::numeric_limits<double>::infinity();
  for (const auto& [box, cell] : candidates) {
    const Location<dim> location{cell, clamped<dim>(reference_point(mesh_, cell, point))};
    if (const double distance = (mesh_.position(location) - point).norm(); distance < least) {
      least = distance;
      best = location;
    }
  }
  return best;
}

template class Locator<2>;

}  // namespace tribodamage::mesh
