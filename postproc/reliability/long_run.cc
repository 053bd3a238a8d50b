#include "postproc/reliability/long_run.h"

#include <algorithm>
#include <cstdint>
#include <limits>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "postproc/reliability/elimination.h"

namespace tribodamage::postproc {
namespace {

namespace precision = boost::multiprecision;

/// Probabilities in a long chain span far more than a double's range, and a sensitivity is a difference that
/// cancels as many digits as the rates differ by.
using Wide = precision::number<precision::cpp_bin_float<128, precision::digit_base_2, void, std::int32_t>,
                               precision::et_off>;
using Values = std::vector<Wide>;

double narrowed(const Wide& value) {
  const Wide size = abs(value);
  if (size > std::numeric_limits<double>::max()) {
    return std::numeric_limits<double>::infinity();
  }
  return size < std::numeric_limits<double>::min() ? 0 : value.convert_to<double>();
}

/// The steady state within each closed class, as if the chain were in it.
class ClosedClasses {
 public:
  ClosedClasses(const MarkovGraph& graph, const Exits& exits, const Classes& classes)
      : probability(graph.states()), availability(graph.states()), bias(graph.states()) {
    std::vector<int> anchors;
    anchors.reserve(classes.closed.size());
    for (const auto& states : classes.closed) {
      anchors.push_back(states.front());
    }
    Elimination<Wide> others = excursions(exits, classes, anchors);
    // The bias is counted up to a return to the anchor. It cancels badly unless that is a likely state.
    bool moved = false;
    for (std::size_t c = 0; c < anchors.size(); ++c) {
      const int likeliest = *std::ranges::max_element(
          classes.closed[c], [&](int one, int other) { return probability[one] < probability[other]; });
      if (probability[likeliest] > 1e3) {
        anchors[c] = likeliest;
        moved = true;
      }
    }
    if (moved) {
      others = excursions(exits, classes, anchors);
    }

    for (const auto& states : classes.closed) {
      Wide up = 0;
      Wide down = 0;
      for (const int state : states) {
        (graph.available[state] ? up : down) += probability[state];
      }
      const Wide scale = 1 / (up + down);
      up *= scale;
      down *= scale;
      for (const int state : states) {
        probability[state] *= scale;
        availability[state] = up;
        bias[state] = graph.available[state] ? down : -up;
      }
    }
    others.to_reward_gathered(bias);
    for (const int anchor : anchors) {
      bias[anchor] = 0;
    }
  }

  Values probability;
  Values availability;  ///< of the state's class
  Values bias;          ///< the available time gained by starting here and not at the anchor

 private:
  /// Leaves in `probability` the time in each state for a unit of time in its class's anchor.
  Elimination<Wide> excursions(const Exits& exits, const Classes& classes, const std::vector<int>& anchors) {
    std::vector<int> members;
    std::ranges::fill(probability, Wide(0));
    for (std::size_t c = 0; c < anchors.size(); ++c) {
      std::ranges::remove_copy(classes.closed[c], std::back_inserter(members), anchors[c]);
      probability[anchors[c]] = 1;
      for (const Transition& each : exits.of(anchors[c])) {
        probability[each.to] += Wide(each.rate);
      }
    }
    Elimination<Wide> elimination(exits, elimination_order(exits, members));
    elimination.to_time_spent(probability);
    return elimination;
  }
};

}  // namespace

LongRun long_run(const MarkovGraph& graph) {
  const Exits exits(graph);
  const Classes classes = classes_of(exits, graph.initial);
  ClosedClasses closed(graph, exits, classes);

  // Of a passing state: the time spent in it, and the final availability from it.
  Values weight(graph.states());
  Values prospect(graph.states());
  std::vector<bool> is_passing(graph.states());
  if (classes.closed.size() > 1) {
    for (const int state : classes.passing) {
      is_passing[state] = true;
    }
    const Elimination<Wide> passing(exits, elimination_order(exits, classes.passing));
    weight[graph.initial] = 1;
    passing.to_time_spent(weight);
    Values entered(graph.states());
    prospect = closed.availability;
    for (const int state : classes.passing) {
      for (const Transition& each : exits.of(state)) {
        entered[each.to] += weight[state] * Wide(each.rate);
        prospect[state] += closed.availability[each.to] * Wide(each.rate);
      }
    }
    passing.to_reward_gathered(prospect);
    for (const auto& states : classes.closed) {
      Wide chance = 0;
      for (const int state : states) {
        chance += entered[state];
      }
      for (const int state : states) {
        closed.probability[state] *= chance;
      }
    }
  }

  LongRun result{.probabilities = std::vector<double>(graph.states())};
  std::ranges::transform(closed.probability, result.probabilities.begin(), narrowed);
  for (const auto& [from, to, rate] : graph.transitions) {
    // The flow along a transition, times what each passage gains.
    const Values& gain = is_passing[from] ? prospect : closed.bias;
    const Wide flow = (is_passing[from] ? weight : closed.probability)[from] * Wide(rate);
    result.log_sensitivities.push_back(narrowed(flow * (gain[to] - gain[from])));
  }
  return result;
}

double mean_time_to_failure(const MarkovGraph& graph) {
  const Exits exits(graph.until_failure());
  const Classes classes = classes_of(exits, graph.initial);
  if (std::ranges::any_of(classes.closed,
                          [&](const auto& states) { return graph.available[states.front()]; })) {
    return std::numeric_limits<double>::infinity();
  }
  Values time(graph.states());
  for (const int state : classes.passing) {
    time[state] = 1;
  }
  Elimination<Wide>(exits, elimination_order(exits, classes.passing)).to_reward_gathered(time);
  return narrowed(time[graph.initial]);
}

}  // namespace tribodamage::postproc
