#include "materials/chains/surface_layer.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "materials/chains/birth_death.h"
#include "materials/chains/step_count.h"

namespace tribodamage::materials {
namespace {

/// `flow_integral` is ∫Λ dt.
StepCount sublayers_lost(const SurfaceLayer& layer, double flow_integral) {
  if (layer.flow == LayerFlow::proportional) {
    // At the rate (n − j)·Λ/n, each sublayer goes independently at Λ/n.
    const double hazard = flow_integral / layer.sublayers;
    return StepCount::binomial(layer.sublayers, -std::expm1(-hazard), std::exp(-hazard));
  }
  return layer.flow == LayerFlow::polya ? StepCount::polya(flow_integral, layer.contagion)
                                        : StepCount::poisson(flow_integral);
}

/// Over a step of unit time, with ∫Λ dt = `before` at its start, Λ = `up` and M = `down`.
BirthDeathRates step_rates(const SurfaceLayer& layer, double before, double up, double down) {
  if (layer.flow == LayerFlow::proportional) {
    return {.up = up, .up_per_state = -up / layer.sublayers, .down_per_state = down / layer.sublayers};
  }
  // Λ·(1 + a·j) / (1 + a·(before + Λ·t)), which is Poisson's flow for a = 0.
  const double contagion = layer.flow == LayerFlow::polya ? layer.contagion : 0;
  const double first = up / (1 + contagion * before);
  return {.up = first, .up_per_state = contagion * first, .fading = contagion * first, .down = down};
}

}  // namespace

std::vector<double> SurfaceLayer::state_probabilities(double wear_depth) const {
  std::vector<double> probabilities(sublayers + 1);
  sublayers_lost(*this, std::max(wear_depth, 0.0) / sublayer_thickness).fill(probabilities);
  return probabilities;
}

void SurfaceLayer::advance(std::span<double> state, double worn_before, double worn, double restored) const {
  if (std::ssize(state) != sublayers + 1) {
    throw std::invalid_argument("a layer of n sublayers has n + 1 states");
  }
  const auto in_sublayers = [this](double depth) { return std::max(depth, 0.0) / sublayer_thickness; };
  solve_kolmogorov(step_rates(*this, in_sublayers(worn_before), in_sublayers(worn), in_sublayers(restored)),
                   state);
}

}  // namespace tribodamage::materials
