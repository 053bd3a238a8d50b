#include "solver/fem/peaks.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include <boost/pending/disjoint_sets.hpp>

namespace tribodamage::solver {
namespace {

/// Values closer than this share of their size are equal: a uniform field has rounding noise.
double tie_margin(double value) {
  return 1e-8 * std::max(1.0, std::abs(value));
}

}  // namespace

template <int dim>
PeakFinder<dim>::PeakFinder(const mesh::Mesh<dim>& mesh, const IndexSet& nodes, std::vector<bool> clamped,
                            Depth depth)
    : mesh_(mesh), nodes_(nodes), clamped_(std::move(clamped)), depth_(std::move(depth)) {
  Triplets touches;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int node : mesh.cells[cell]) {
      touches.emplace_back(node, cell, 1);
    }
  }
  cells_at_node_.resize(mesh.node_count(), mesh.cell_count());
  cells_at_node_.setFromTriplets(touches.begin(), touches.end());

  const Vector depths = nodes.whole(Vector::NullaryExpr(
      nodes.size(), [&](Eigen::Index place) { return depth_(mesh.nodes[nodes.numbers()[place]]); }));
  std::vector<std::tuple<double, double, int>> preference;
  for (int node = 0; node < mesh.node_count(); ++node) {
    if (const double distance = mesh.nodes[node].norm(); !clamped_[node]) {
      preference.emplace_back(depths[node] > 1e-12 * distance ? depths[node] : 0, distance, node);
    }
  }
  std::ranges::sort(preference);
  std::vector<int> orders(mesh.nodes.size(), -1);
  for (const auto& [below, distance, node] : preference) {
    orders[node] = static_cast<int>(candidates_.size());
    candidates_.push_back(node);
  }
  for (int place = 0; place < nodes.size(); ++place) {
    if (const int order = orders[nodes.numbers()[place]]; order >= 0) {
      relevant_candidates_.emplace_back(place, order);
    }
  }
}

template <int dim>
double PeakFinder<dim>::depth(const mesh::Location<dim>& location) const {
  const double found = depth_(mesh_.position(location));
  return found > 0.01 * mesh_.edges(location.cell).colwise().norm().minCoeff() ? found : 0;
}

template <int dim>
double PeakFinder<dim>::greatest(const Vector& field) const {
  double top = -std::numeric_limits<double>::infinity();
  for (const auto& [place, order] : relevant_candidates_) {
    top = std::max(top, field[place]);
  }
  return nodes_.ranks().greatest(top);
}

template <int dim>
double PeakFinder<dim>::greatest_in(int material, const Vector& field) const {
  return greatest(Vector::NullaryExpr(field.size(), [&](Eigen::Index place) {
    return mesh_.material_at(nodes_.numbers()[place]) == material ? field[place] : 0;
  }));
}

template <int dim>
Peak<dim> PeakFinder<dim>::highest(const Vector& field) const {
  const double top = greatest(field);
  const double level = top - tie_margin(top);
  int first = static_cast<int>(candidates_.size()) - 1;
  for (const auto& [place, order] : relevant_candidates_) {
    first = field[place] >= level ? std::min(first, order) : first;
  }
  return climb_between_nodes(field, false, candidates_[static_cast<int>(nodes_.ranks().least(first))]);
}

/// A pattern search on the interpolant, in each cell around the node.
template <int dim>
Peak<dim> PeakFinder<dim>::climb_between_nodes(const Vector& field, bool is_whole, int node) const {
  Peak<dim> peak{.node = node, .value = -std::numeric_limits<double>::infinity()};
  for (SparseRows::InnerIterator touched(cells_at_node_, node); touched; ++touched) {
    const int cell = touched.index();
    const auto& nodes = mesh_.cells[cell];
    const auto& element = mesh_.element(cell);
    const mesh::CellVector<dim> values = is_whole ? Vector(field(nodes)) : nodes_.at(field, nodes);
    const auto own = static_cast<int>(std::ranges::find(nodes, node) - nodes.begin());
    mesh::Location<dim> at{cell, element.nodes[own]};
    double value = values[own];
    const bool may_climb = std::ranges::none_of(nodes, [&](int other) { return clamped_[other]; });
    for (int halving = 1; may_climb && halving <= 10; ++halving) {
      const mesh::Point<dim> centre = at.reference;
      for (const mesh::Point<dim>& way : mesh::ReferenceElement<dim>::of(mesh::hypercube<dim>).nodes) {
        const mesh::Point<dim> step = std::ldexp(1.0, -halving) * (way.array() - 0.5);
        const mesh::Location<dim> trial{cell, element.clamped(centre + step)};
        if (const double there = values.dot(element.quadratic.values(trial.reference));
            there > value + tie_margin(value)) {
          at = trial;
          value = there;
        }
      }
    }
    if (value >= peak.value) {
      peak.location = at;
      peak.value = value;
    }
  }
  peak.depth = depth(peak.location);
  return peak;
}

/// Lowers a water level. Each island that appears has a summit, and when two islands join, the
/// lower summit's height above the water is its prominence.
template <int dim>
std::vector<Peak<dim>> PeakFinder<dim>::prominent(const Vector& relevant, double prominence) const {
  std::vector<Peak<dim>> peaks{highest(relevant)};
  const Vector field = nodes_.whole(relevant);
  Vector height = field;
  height[peaks.front().node] = std::numeric_limits<double>::infinity();  // it wins every tie
  std::vector<int> falling = candidates_;
  std::ranges::stable_sort(falling, std::greater{}, [&](int node) { return height[node]; });
  boost::disjoint_sets_with_storage<> islands(mesh_.nodes.size());
  std::vector<int> summit(mesh_.nodes.size(), -1);  // of an island's representative; −1 under water
  for (const int node : falling) {
    summit[node] = node;
    for (SparseRows::InnerIterator touched(cells_at_node_, node); touched; ++touched) {
      for (const int neighbour : mesh_.cells[touched.index()]) {
        if (summit[neighbour] < 0 || islands.find_set(node) == islands.find_set(neighbour)) {
          continue;
        }
        const int own = summit[islands.find_set(node)];
        const int other = summit[islands.find_set(neighbour)];
        const auto [low, high] = height[own] <= height[other] ? std::pair(own, other) : std::pair(other, own);
        if (field[low] - field[node] >= prominence) {
          peaks.push_back(climb_between_nodes(field, true, low));
        }
        islands.union_set(node, neighbour);
        summit[islands.find_set(node)] = high;
      }
    }
  }
  // The islands of other materials never join.
  for (const int node : falling) {
    if (summit[islands.find_set(node)] == node &&
        mesh_.material_at(node) != mesh_.material_at(peaks.front().node)) {
      peaks.push_back(climb_between_nodes(field, true, node));
    }
  }
  std::ranges::stable_sort(peaks, std::greater{}, &Peak<dim>::value);
  return peaks;
}

template class PeakFinder<2>;
template class PeakFinder<3>;

}  // namespace tribodamage::solver
