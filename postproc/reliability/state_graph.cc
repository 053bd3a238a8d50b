#include "postproc/reliability/state_graph.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "postproc/text/printable.h"
#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

constexpr double max_staged_states = 50'000;

struct Stage {
  double rate = 1;    ///< for a mean life of 1
  double ending = 0;  ///< the chance that the life ends with it
};

/// A mixture of two Erlang laws for a life that is more regular than an exponential one, and otherwise two
/// stages of Cox.
std::vector<Stage> stages_of(double variation) {
  const double v = variation * variation;
  if (v >= 1) {
    return {{.rate = 2, .ending = 1 - (1 / (2 * v))}, {.rate = 1 / v, .ending = 1}};
  }
  const double k = std::max(std::ceil(1 / v), 2.0);
  const double early = ((k * v) - std::sqrt(std::max((k * (1 + v)) - (k * k * v), 0.0))) / (1 + v);
  std::vector<Stage> stages(static_cast<std::size_t>(k), {.rate = k - early});
  stages.back().ending = 1;
  stages[stages.size() - 2].ending = std::clamp(early, 0.0, 1.0);
  return stages;
}

/// Within a Graphviz label, where a backslash starts an escape and an ampersand an entity.
std::string label_text(const std::string& text) {
  std::string safe;
  for (const char c : printable(text)) {
    safe += c == '"' || c == '\\' ? std::string{'\\', c} : c == '&' ? "&amp;" : std::string{c};
  }
  return safe;
}

}  // namespace

std::string StateGraph::graphviz() const {
  std::string text =
      "// Available states are filled, and the initial one has a double border.\ndigraph states {\n";
  for (int state = 0; state < graph.states(); ++state) {
    text += fmt::format("  s{} [label=\"{}\"{}{}];\n", state, label_text(names[state]),
                        graph.available[state] ? ", style=filled, fillcolor=palegreen" : "",
                        state == graph.initial ? ", peripheries=2" : "");
  }
  for (const auto& [from, to, rate] : graph.transitions) {
    text += fmt::format("  s{} -> s{} [label=\"{} /h\"];\n", from, to, readable::number(rate * 3600));
  }
  return text + "}\n";
}

StagedGraph::StagedGraph(const StateGraph& given)
    : given_states_(given.graph.states()), given_transitions_(given.graph.transitions.size()) {
  double count = given.graph.states();
  for (const auto& [index, variation] : given.variations) {
    count *= std::max(std::ceil(1 / (variation * variation)), 2.0);
  }
  if (!(count <= max_staged_states)) {
    throw BadInput("state_graph.transitions",
                   fmt::format("as stages, the lives from runs make {:.3g} states, and the limit is {}; give "
                               "some of them as a rate, 1 / mean life",
                               count, max_staged_states));
  }
  // A state's index is a number whose digits are the given state and then the stage of each life.
  const int states = static_cast<int>(count);
  graph_.initial = given.graph.initial;
  for (int state = 0; state < states; ++state) {
    graph_.available.push_back(given.graph.available[state % given_states_]);
  }
  int stride = given.graph.states();
  for (std::size_t index = 0; index < given_transitions_; ++index) {
    const auto [from, to, rate] = given.graph.transitions[index];
    const auto life = given.variations.find(index);
    const auto stages =
        life == given.variations.end() ? std::vector<Stage>{{.ending = 1}} : stages_of(life->second);
    for (int state = from; state < states; state += given.graph.states()) {
      const int digit = state / stride % static_cast<int>(stages.size());
      const auto [speed, ending] = stages[digit];
      if (ending > 0) {
        graph_.transitions.push_back({state, state - from + to - (digit * stride), rate * speed * ending});
      }
      if (ending < 1) {
        graph_.transitions.push_back({state, state + stride, rate * speed * (1 - ending)});
      }
    }
    origins_.resize(graph_.transitions.size(), index);
    stride *= static_cast<int>(stages.size());
  }
}

std::vector<double> StagedGraph::gathered(const std::vector<double>& probabilities) const {
  std::vector<double> sums(given_states_);
  for (std::size_t state = 0; state < probabilities.size(); ++state) {
    sums[state % given_states_] += probabilities[state];
  }
  return sums;
}

LongRun StagedGraph::long_run() const {
  const LongRun staged = postproc::long_run(graph_);
  LongRun result{.probabilities = gathered(staged.probabilities),
                 .log_sensitivities = std::vector<double>(given_transitions_)};
  for (std::size_t i = 0; i < origins_.size(); ++i) {
    result.log_sensitivities[origins_[i]] += staged.log_sensitivities[i];
  }
  return result;
}

}  // namespace tribodamage::postproc
