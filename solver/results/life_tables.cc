#include "solver/results/life_tables.h"

#include <algorithm>
#include <cmath>

#include "solver/results/body_results.h"

namespace tribodamage::solver {
namespace {

constexpr double tail = 1e-6;
constexpr int rows = 200;

enum class Life : std::uint8_t { hot_spot, part, surface_layer };

double odds_of(double probability) {
  probability = std::clamp(probability, tail / 2, 1 - tail / 2);
  return std::log(probability / (1 - probability));
}

std::vector<LifePoint> hot_spot_table(const LifeDistribution& distribution) {
  std::vector<LifePoint> table;
  for (int row = 0; row <= rows; ++row) {
    const double probability = 1 / (1 + std::exp(std::lerp(-odds_of(tail), odds_of(tail), 1.0 * row / rows)));
    table.push_back({distribution.quantile(probability), probability});
  }
  return table;
}

/// Of the node that has worn most. Past the run it wears and is restored as in the last step.
std::vector<LifePoint> layer_table(const LayerChains& chains) {
  const std::vector<LayerChains::Step>& steps = chains.steps();
  Eigen::Index node = 0;
  const Vector worn_out = chains.states().bottomRows<1>();
  if ((worn_out.maxCoeff() > 0 && worn_out.maxCoeff() < 1 - tail ? worn_out : chains.worn())
          .maxCoeff(&node) <= 0) {
    return {};
  }
  std::vector<LifePoint> table{{0, 0}};
  std::vector<double> state(chains.states().rows(), 0);
  state.front() = 1;
  double worn = 0;
  double cycles = steps.front().cycle;
  for (std::size_t at = 0, tries = 0; state.back() < 1 - tail && tries < 20 * rows + 2 * steps.size();
       ++tries) {
    const double from = table.back().cycle;
    const bool is_last = at + 1 == steps.size();
    const double length = steps[at].cycle - (at == 0 ? 0 : steps[at - 1].cycle);
    const double to = is_last ? from + cycles : std::min(from + cycles, steps[at].cycle);
    const double share = (to - from) / length;
    if (from > 1e9 * steps.back().cycle) {
      break;
    }
    std::vector<double> next = state;
    chains.layer().advance(next, worn, share * steps[at].worn[node], share * steps[at].restored[node]);
    const double change = odds_of(next.back()) - odds_of(state.back());
    cycles *=
        std::clamp(0.12 / (std::abs(change) + 1e-9), 0.2, to < from + cycles && change < 0.12 ? 1.0 : 2.0);
    if (change < 0.2) {
      state = next;
      worn += share * steps[at].worn[node];
      table.push_back({to, state.back()});
      at += !is_last && to == steps[at].cycle ? 1 : 0;
    }
  }
  return table;
}

void report(Observer& observer, std::size_t body, Life life, const std::vector<LifePoint>& table) {
  LifePoint last{0, tail / 2};
  for (std::size_t row = 0; row < table.size(); ++row) {
    const LifePoint& point = table[row];
    // Of several rows at one cycle, the last has the probability there.
    const bool is_followed = row + 1 < table.size() && table[row + 1].cycle <= point.cycle;
    if (std::isfinite(point.cycle) && !is_followed && point.cycle > last.cycle &&
        point.probability > last.probability) {
      observer.on_row(lives_table, {{"body", "1", static_cast<double>(body)},
                                    {"life", "1", static_cast<double>(life)},
                                    {"cycle", "1", point.cycle},
                                    {"failure_probability", "1", point.probability}});
      last = point;
    }
  }
}

}  // namespace

template <int dim>
void report_lives(const Evolution<dim>& evolution, Observer& observer) {
  const Problem& problem = evolution.model().problem();
  for (std::size_t body = 0; body < problem.bodies.size(); ++body) {
    if (evolution.material().damage(body)) {
      const DamageState<dim> future = damage_to_come(evolution, body);
      report(observer, body, Life::hot_spot, hot_spot_table(hot_spot_distribution(future.damage())));
      if (const auto volumes = reference_volumes(problem, body); !volumes.empty()) {
        report(observer, body, Life::part, part_life_table(future.damage(), volumes, tail));
      }
    }
    if (const auto& layer = evolution.material().layer(body)) {
      report(observer, body, Life::surface_layer, layer_table(*layer));
    }
  }
}

template void report_lives(const Evolution<2>&, Observer&);
template void report_lives(const Evolution<3>&, Observer&);

}  // namespace tribodamage::solver
