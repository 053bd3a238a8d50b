#include "solver/fem/levels.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

namespace tribodamage::solver {
namespace {

using Terms = std::vector<std::pair<int, double>>;

void add_term(Terms& terms, int node, double weight) {
  const auto known = std::ranges::find(terms, node, &Terms::value_type::first);
  (known != terms.end() ? *known : terms.emplace_back(node, 0)).second += weight;
}

/// The value at each node, from those at the corners. A corner that lies on the edge or the face of a larger
/// cell follows that cell's.
template <int dim>
class LinearField {
 public:
  LinearField(const mesh::Mesh<dim>& mesh, const SparseRows& spread)
      : mesh_(mesh),
        spread_(spread),
        hosts_(mesh.nodes.size(), {-1, 0}),
        terms_(mesh.nodes.size()),
        states_(mesh.nodes.size(), State::open) {
    for (int k = 0; k < mesh::nodes_per_cell<dim>; ++k) {
      if ((mesh::node_reference<dim>(k).array() != 0.5).all()) {
        corners_.push_back(k);
      }
    }
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const auto& nodes = mesh.cells[cell];
      for (int k = 0; k < mesh::nodes_per_cell<dim>; ++k) {
        // A collapsed cell names a corner in other places too.
        if (std::ranges::none_of(corners_, [&](int corner) { return nodes[corner] == nodes[k]; })) {
          hosts_[nodes[k]] = {cell, k};
        }
      }
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion): it goes on to ever larger cells
  const Terms& at(int node) {
    if (states_[node] == State::begun) {
      terms_[node] = {{node, 1}};  // cells that lean on each other get a corner here
      states_[node] = State::done;
    }
    if (states_[node] == State::done) {
      return terms_[node];
    }
    const bool follows = spread_.coeff(node, node) == 0;
    states_[node] = follows ? State::open : State::begun;
    Terms sum;
    for (const auto& [source, weight] : sources(node, follows)) {
      for (const auto& [corner, share] : at(source)) {
        add_term(sum, corner, weight * share);
      }
    }
    if (states_[node] != State::done) {
      std::erase_if(sum, [](const auto& term) { return std::abs(term.second) < 1e-12; });
      terms_[node] = std::move(sum);
      states_[node] = State::done;
    }
    return terms_[node];
  }

 private:
  enum class State : std::uint8_t { open, begun, done };

  [[nodiscard]] Terms sources(int node, bool follows) const {
    Terms terms;
    const auto [cell, place] = hosts_[node];
    if (follows || cell < 0) {
      for (SparseRows::InnerIterator entry(spread_, node); entry; ++entry) {
        terms.emplace_back(entry.index(), entry.value());
      }
      return terms;
    }
    for (const int corner : corners_) {
      const double weight =
          (1 - (mesh::node_reference<dim>(place) - mesh::node_reference<dim>(corner)).array().abs()).prod();
      if (weight > 0) {
        terms.emplace_back(mesh_.cells[cell][corner], weight);
      }
    }
    return terms;
  }

  const mesh::Mesh<dim>& mesh_;
  const SparseRows& spread_;
  std::vector<int> corners_;
  std::vector<std::pair<int, int>> hosts_;  ///< a cell in which the node is no corner, and its place there
  std::vector<Terms> terms_;
  std::vector<State> states_;
};

/// `terms_of(node)` gives a node's value from those of the level's nodes, each of which is its own term.
template <typename TermsOf>
void make_level(Level& level, const Partition& partition, TermsOf terms_of) {
  const auto count = static_cast<int>(partition.node_owners.size());
  level.starts.assign(partition.ranks().count() + 1, 0);
  Eigen::Index entries = 0;
  for (int node = 0; node < count; ++node) {
    const Terms& terms = terms_of(node);
    entries += std::ssize(terms);
    if (terms.size() == 1 && terms.front().first == node) {
      level.nodes.push_back(node);
      ++level.starts[partition.node_owners[node] + 1];
    }
  }
  std::partial_sum(level.starts.begin(), level.starts.end(), level.starts.begin());
  std::ranges::stable_sort(level.nodes, {}, [&](int node) { return partition.node_owners[node]; });
  std::vector<int> numbers(count);
  for (int number = 0; const int node : level.nodes) {
    numbers[node] = number++;
  }
  level.to_mesh.resize(count, level.size());
  level.to_mesh.reserve(entries);
  Terms row;
  for (int node = 0; node < count; ++node) {
    row = terms_of(node);
    std::ranges::sort(row, {}, [&](const auto& term) { return numbers[term.first]; });
    level.to_mesh.startVec(node);
    for (const auto& [source, weight] : row) {
      level.to_mesh.insertBack(node, numbers[source]) = weight;
    }
  }
  level.to_mesh.finalize();
}

}  // namespace

template <int dim>
Levels::Levels(const mesh::Mesh<dim>& mesh, const Partition& partition, const Constraints& constraints)
    : ranks(partition.ranks()) {
  const SparseRows spread = constraints.matrix();
  make_level(fine, partition, [&, terms = Terms()](int node) mutable -> const Terms& {
    terms.clear();
    for (SparseRows::InnerIterator entry(spread, node); entry; ++entry) {
      terms.emplace_back(entry.index(), entry.value());
    }
    return terms;
  });
  LinearField<dim> linear(mesh, spread);
  make_level(coarse, partition, [&](int node) -> const Terms& { return linear.at(node); });
}

template Levels::Levels(const mesh::Mesh<2>&, const Partition&, const Constraints&);
template Levels::Levels(const mesh::Mesh<3>&, const Partition&, const Constraints&);

}  // namespace tribodamage::solver
