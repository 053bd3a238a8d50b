#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "postproc/reliability/long_run.h"
#include "postproc/reliability/markov_graph.h"

namespace tribodamage::postproc {

/// Zhuravel's state graph, as the user gives it.
struct StateGraph {
  MarkovGraph graph;
  std::vector<std::string> names;
  /// The coefficient of variation of each transition that ends a life, by its index. Its rate is 1 / mean.
  std::map<std::size_t, double> variations;
  std::vector<double> times;

  [[nodiscard]] std::string graphviz() const;
};

/// A state graph in which each life is a row of exponential stages with its mean and deviation. A life is
/// used up in the state that its transition leaves, is kept in the others, and starts anew when it ends.
class StagedGraph {
 public:
  /// Throws BadInput if the stages make too many states.
  explicit StagedGraph(const StateGraph& given);

  [[nodiscard]] const MarkovGraph& graph() const { return graph_; }
  /// Of the given states, summed over the stages.
  [[nodiscard]] std::vector<double> gathered(const std::vector<double>& probabilities) const;
  /// For the given states and transitions.
  [[nodiscard]] LongRun long_run() const;

 private:
  MarkovGraph graph_;
  std::size_t given_states_;
  std::size_t given_transitions_;
  std::vector<std::size_t> origins_;  ///< the given transition behind each one
};

}  // namespace tribodamage::postproc
