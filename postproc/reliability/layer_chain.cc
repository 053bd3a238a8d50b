#include "postproc/reliability/layer_chain.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "materials/base/search.h"
#include "postproc/reliability/elimination.h"
#include "postproc/reliability/time_integral.h"
#include "postproc/reliability/transient.h"

namespace tribodamage::postproc {
namespace {

using materials::LayerFlow;

/// Without restoration or areas, the state depends only on ∫Λ dt, in closed form.
std::vector<double> after_wear(const LayerChain& chain, double integral) {
  const materials::SurfaceLayer layer{.sublayers = chain.sublayers,
                                      .sublayer_thickness = 1,
                                      .flow = chain.flow,
                                      .contagion = chain.contagion};
  // A face's proportional flow takes Λ / n.
  return layer.state_probabilities(chain.flow == LayerFlow::proportional ? integral * chain.sublayers
                                                                         : integral);
}

std::vector<double> with_failure_probability(const LayerChain& chain, double probability) {
  constexpr double log_reach = 200;
  const auto excess = [&](double log_integral) {
    return after_wear(chain, std::exp(log_integral)).back() - probability;
  };
  if (probability == 0 || excess(-log_reach) >= 0) {
    return after_wear(chain, 0);
  }
  return after_wear(
      chain,
      std::exp(excess(log_reach) <= 0 ? log_reach : materials::root_between(excess, -log_reach, log_reach)));
}

/// Over a step of unit length, in which Λ and M have the integrals `up` and `down`.
MarkovGraph step_graph(const LayerChain& chain, double up, double down) {
  const int last = chain.sublayers * chain.areas;
  const int counted = chain.areas > 1 ? chain.areas : chain.sublayers;
  const bool proportional = chain.flow == LayerFlow::proportional;
  MarkovGraph graph{.available = std::vector<bool>(last + 1)};
  for (int state = 0; state < last; ++state) {
    const int lost = state % counted;
    graph.transitions.push_back(
        {state, state + 1, up * (proportional ? counted - lost : 1 + (chain.contagion * lost))});
    if (lost > 0) {
      graph.transitions.push_back({state, state - 1, down * (proportional ? lost : 1)});
    }
  }
  return graph;
}

LayerState summarised(const std::vector<double>& pseudostates, int areas) {
  LayerState state{.probabilities = std::vector<double>(((pseudostates.size() - 1) / areas) + 1)};
  for (std::size_t i = 0; i < pseudostates.size(); ++i) {
    const std::size_t lost = i / areas;
    state.probabilities[lost] += pseudostates[i];
    state.mean += lost * pseudostates[i];
    state.mean_areas_lost += i * pseudostates[i];
  }
  for (std::size_t lost = 0; lost < state.probabilities.size(); ++lost) {
    state.variance += std::pow(lost - state.mean, 2) * state.probabilities[lost];
  }
  return state;
}

}  // namespace

std::vector<LayerState> layer_states(const LayerChain& chain, const std::vector<double>& times) {
  std::vector<LayerState> states(times.size());
  const TimeIntegral wear(chain.wear, times);
  if (chain.areas == 1 && chain.restoration.is_zero()) {
    std::ranges::transform(times, states.begin(), [&](double time) {
      return summarised(chain.life ? with_failure_probability(chain, chain.life->failed(time))
                                   : after_wear(chain, wear(time)),
                        1);
    });
    return states;
  }

  const TimeIntegral restoration(chain.restoration, times);
  const auto faded_wear = [&](double time) {  // ∫ Λ / (1 + a·∫Λ dt) dt
    return chain.contagion > 0 ? std::log1p(chain.contagion * wear(time)) / chain.contagion : wear(time);
  };
  std::vector<int> members((chain.sublayers * chain.areas) + 1);
  std::iota(members.begin(), members.end(), 0);
  // Steps take the intensities' integrals, so that no pulse falls between their ends.
  const auto euler = [&](std::vector<double>& state, double start, double length, int steps) {
    for (int step = 0; step < steps; ++step) {
      const double from = start + (length * step / steps);
      const double to = start + (length * (step + 1) / steps);
      const Exits exits(
          step_graph(chain, faded_wear(to) - faded_wear(from), restoration(to) - restoration(from)));
      Elimination<double>(exits, members, 1).to_time_spent(state);
    }
  };

  // Steps that are too long could agree on the mean of intensities that alternate.
  std::vector<double> stops = times;
  if (!chain.wear.is_constant() || !chain.restoration.is_constant()) {
    constexpr int least_steps = 499;
    const double end = std::ranges::max(times);
    for (int i = 1; i < least_steps; ++i) {
      stops.push_back(end * i / least_steps);
    }
  }
  std::vector<double> start(members.size());
  start.front() = 1;
  visit_in_time(euler, start, stops, [&](std::size_t i, const std::vector<double>& state) {
    if (i < times.size()) {
      states[i] = summarised(state, chain.areas);
    }
  });
  return states;
}

}  // namespace tribodamage::postproc
