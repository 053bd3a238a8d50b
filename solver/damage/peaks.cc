#include "solver/damage/peaks.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <boost/pending/disjoint_sets.hpp>

namespace tribodamage::solver {
namespace {

/// Values closer than this share of their size are equal: a uniform field has rounding noise.
double tie_margin(double value) {
  return 1e-8 * std::max(1.0, std::abs(value));
}

}  // namespace

template <int dim>
PeakFinder<dim>::PeakFinder(const mesh::Mesh<dim>& mesh, std::vector<bool> held, Depth depth)
    : mesh_(mesh), held_(std::move(held)), depth_(std::move(depth)), cells_at_node_(mesh.nodes.size()) {
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int node : mesh.cells[cell]) {
      if (cells_at_node_[node].empty() || cells_at_node_[node].back() != cell) {
        cells_at_node_[node].push_back(cell);
      }
    }
  }
  std::vector<std::pair<double, double>> preference;
  for (int node = 0; node < mesh.node_count(); ++node) {
    const double distance = mesh.nodes[node].norm();
    const double node_depth = depth_(mesh.nodes[node]);
    preference.emplace_back(node_depth > 1e-12 * distance ? node_depth : 0, distance);
    if (!held_[node]) {
      candidates_.push_back(node);
    }
  }
  std::ranges::stable_sort(candidates_, {}, [&](int node) { return preference[node]; });
}

template <int dim>
double PeakFinder<dim>::depth(const mesh::Location<dim>& location) const {
  const double found = depth_(mesh_.position(location));
  return found > 0.01 * mesh_.edges(location.cell).colwise().norm().minCoeff() ? found : 0;
}

template <int dim>
double PeakFinder<dim>::greatest(const Vector& field) const {
  double top = field[candidates_.front()];
  for (const int node : candidates_) {
    top = std::max(top, field[node]);
  }
  return top;
}

template <int dim>
Peak<dim> PeakFinder<dim>::highest(const Vector& field) const {
  const double top = greatest(field);
  const double level = top - tie_margin(top);
  return climb_between_nodes(
      field, *std::ranges::find_if(candidates_, [&](int node) { return field[node] >= level; }));
}

/// A pattern search on the interpolant, in each cell around the node.
template <int dim>
Peak<dim> PeakFinder<dim>::climb_between_nodes(const Vector& field, int node) const {
  Peak<dim> peak{.node = node, .value = field[node]};
  for (const int cell : cells_at_node_[node]) {
    const auto& nodes = mesh_.cells[cell];
    mesh::Location<dim> at{
        cell, mesh::node_reference<dim>(static_cast<int>(std::ranges::find(nodes, node) - nodes.begin()))};
    double value = field[node];
    const bool may_climb = std::ranges::none_of(nodes, [&](int other) { return held_[other]; });
    for (int halving = 1; may_climb && halving <= 10; ++halving) {
      const mesh::Point<dim> centre = at.reference;
      for (int way = 0; way < mesh::nodes_per_cell<dim>; ++way) {
        const mesh::Point<dim> step =
            std::ldexp(1.0, -halving) * (mesh::node_reference<dim>(way).array() - 0.5);
        const mesh::Location<dim> trial{cell, (centre + step).cwiseMax(0).cwiseMin(1)};
        if (const double there = mesh_.interpolate(field, trial); there > value + tie_margin(value)) {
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
std::vector<Peak<dim>> PeakFinder<dim>::prominent(const Vector& field, double prominence) const {
  std::vector<Peak<dim>> peaks{highest(field)};
  Vector height = field;
  height[peaks.front().node] = std::numeric_limits<double>::infinity();  // it wins every tie
  std::vector<int> falling = candidates_;
  std::ranges::stable_sort(falling, std::greater{}, [&](int node) { return height[node]; });
  boost::disjoint_sets_with_storage<> islands(mesh_.nodes.size());
  std::vector<int> summit(mesh_.nodes.size(), -1);  // of an island's representative; −1 under water
  for (const int node : falling) {
    summit[node] = node;
    for (const int cell : cells_at_node_[node]) {
      for (const int neighbour : mesh_.cells[cell]) {
        if (summit[neighbour] < 0 || islands.find_set(node) == islands.find_set(neighbour)) {
          continue;
        }
        const int own = summit[islands.find_set(node)];
        const int other = summit[islands.find_set(neighbour)];
        const auto [low, high] = height[own] <= height[other] ? std::pair(own, other) : std::pair(other, own);
        if (field[low] - field[node] >= prominence) {
          peaks.push_back(climb_between_nodes(field, low));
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
      peaks.push_back(climb_between_nodes(field, node));
    }
  }
  std::ranges::stable_sort(peaks, std::greater{}, &Peak<dim>::value);
  return peaks;
}

template class PeakFinder<2>;
template class PeakFinder<3>;

}  // namespace tribodamage::solver
