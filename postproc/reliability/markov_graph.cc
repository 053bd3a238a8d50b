#include "postproc/reliability/markov_graph.h"

#include <algorithm>
#include <numeric>

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace tribodamage::postproc {

MarkovGraph MarkovGraph::until_failure() const {
  MarkovGraph stopped = *this;
  std::erase_if(stopped.transitions, [&](const Transition& each) { return !available[each.from]; });
  return stopped;
}

double MarkovGraph::share(std::span<const double> probabilities, bool of_available) const {
  double sum = 0;
  for (int state = 0; state < states(); ++state) {
    sum += available[state] == of_available ? probabilities[state] : 0;
  }
  return std::min(sum, 1.0);
}

Exits::Exits(const MarkovGraph& graph) : transitions_(graph.transitions), starts_(graph.states() + 1) {
  std::erase_if(transitions_, [](const Transition& each) { return !(each.rate > 0); });
  if (!std::ranges::is_sorted(transitions_, {}, &Transition::from)) {
    std::ranges::stable_sort(transitions_, {}, &Transition::from);
  }
  for (const Transition& each : transitions_) {
    ++starts_[each.from + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

Classes classes_of(const Exits& exits, int initial) {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS> links(exits.states());
  std::vector<int> reached{initial};
  std::vector<bool> seen(exits.states());
  seen[initial] = true;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const Transition& each : exits.of(reached[next])) {
      boost::add_edge(each.from, each.to, links);
      if (!seen[each.to]) {
        seen[each.to] = true;
        reached.push_back(each.to);
      }
    }
  }
  std::vector<int> component(exits.states());
  std::vector<bool> is_left(boost::strong_components(links, component.data()));
  for (const int state : reached) {
    for (const Transition& each : exits.of(state)) {
      is_left[component[state]] = is_left[component[state]] || component[each.to] != component[state];
    }
  }

  Classes classes;
  classes.closed.resize(is_left.size());
  for (const int state : reached) {
    (is_left[component[state]] ? classes.passing : classes.closed[component[state]]).push_back(state);
  }
  std::erase_if(classes.closed, [](const auto& states) { return states.empty(); });
  return classes;
}

std::vector<int> elimination_order(const Exits& exits, const std::vector<int>& states) {
  const int count = static_cast<int>(states.size());
  if (count < 3) {
    return states;
  }
  std::vector<int> local(exits.states(), -1);
  for (int i = 0; i < count; ++i) {
    local[states[i]] = i;
  }
  std::vector<Eigen::Triplet<float>> entries;
  for (int i = 0; i < count; ++i) {
    entries.emplace_back(i, i, 1);
    for (const Transition& each : exits.of(states[i])) {
      if (local[each.to] >= 0) {
        entries.emplace_back(i, local[each.to], 1);
      }
    }
  }
  Eigen::SparseMatrix<float> pattern(count, count);
  pattern.setFromTriplets(entries.begin(), entries.end());
  Eigen::AMDOrdering<int>::PermutationType permutation;
  Eigen::AMDOrdering<int>()(pattern, permutation);
  std::vector<int> ordered(count);
  std::ranges::transform(permutation.indices(), ordered.begin(), [&](int i) { return states[i]; });
  return ordered;
}

}  // namespace tribodamage::postproc
