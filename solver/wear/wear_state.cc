#include "solver/wear/wear_state.h"

#include <algorithm>

namespace tribodamage::solver {
namespace {

Conditions mean_contact_conditions(const Problem& problem, const Interface& interface,
                                   const SolvedCycle& cycle, std::size_t side) {
  Conditions mean{.temperature = problem.ambient_temperature};
  double load = 0;
  double rise = 0;
  for (std::size_t i = 0; i < cycle.instants.size(); ++i) {
    const std::size_t last = cycle.instants.size() - 1;
    const double duration = last == 0 ? 1
                                      : cycle.instants[std::min(i + 1, last)].when.cycle_time -
                                            cycle.instants[i == 0 ? 0 : i - 1].when.cycle_time;
    const ContactState& state = cycle.instants[i].contact;
    const Vector forces = duration * state.tractions.pressure.cwiseProduct(interface.areas);
    load += forces.sum();
    mean.pressure += forces.dot(state.tractions.pressure);
    mean.speed += forces.dot(state.slip_speed);
    rise += forces.dot(state.temperature_rise[side]);
  }
  if (load > 0) {
    mean.pressure /= load;
    mean.speed /= load;
    mean.temperature += rise / load;
  }
  return mean;
}

}  // namespace

SurfaceValues restoration_per_cycle(const Problem& problem, const ContactPair& pair,
                                    const std::array<WearLine, 2>& lines, double cycle,
                                    const SurfaceValues& depth, const SolvedCycle& like) {
  SurfaceValues regained;
  for (const std::size_t side : {upper, lower}) {
    regained[side] = Vector::Zero(depth[side].size());
    const auto& rate = pair.body(side).material.restoration_rate;
    if (!rate) {
      continue;
    }
    Conditions at = mean_contact_conditions(problem, pair.interface(), like, side);
    at.cycle = cycle;
    at.time = moment(cycle, problem.motion).time;
    for (int node = 0; node < depth[side].size(); ++node) {
      at.position[0] = lines[side].is_even ? 0 : lines[side].x[node % lines[side].x.size()];
      at.wear_depth = std::max(0.0, depth[side][node]);
      regained[side][node] = problem.motion.period * (*rate)(at);
    }
  }
  return regained;
}

LayerChains::LayerChains(const materials::SurfaceLayer& layer, Eigen::Index nodes)
    : layer_(layer), worn_(Vector::Zero(nodes)), states_(Matrix::Zero(layer.sublayers + 1, nodes)) {
  states_.row(0).setOnes();
}

void LayerChains::advance(const Step& step) {
  const auto& [cycle, worn, restored] = steps_.emplace_back(step);
  for (Eigen::Index node = 0; node < worn.size(); ++node) {
    was_restored_ = was_restored_ || restored[node] > 0;
    if (!was_restored_) {
      // The closed form keeps the digits of tiny probabilities.
      std::ranges::copy(layer_.state_probabilities(worn_[node] + worn[node]), states_.col(node).begin());
    } else if (worn_[node] + worn[node] > 0) {
      layer_.advance({states_.col(node).data(), static_cast<std::size_t>(states_.rows())}, worn_[node],
                     worn[node], restored[node]);
    }
  }
  worn_ += worn;
}

}  // namespace tribodamage::solver
